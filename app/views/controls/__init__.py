"""What steers the views: commands and their toolbar, the section plane, and what is hidden."""
