"""Result tables, and tables of records to edit."""
