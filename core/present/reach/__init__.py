"""What a mechanic can reach, in words, tables and figures."""
