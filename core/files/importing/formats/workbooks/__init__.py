"""What XLSX, XLS and ODS files say of their cells beyond the values, which calamine does not pass on."""
