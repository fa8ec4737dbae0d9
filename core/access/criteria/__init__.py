"""The criteria, one measure a file: each with its bands, words, sketch, and fast and exact form."""
