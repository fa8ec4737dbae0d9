"""What a criterion and a method are, and what their plain, fast and exact forms are given to work on."""
