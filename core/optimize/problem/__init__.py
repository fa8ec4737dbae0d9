"""The one problem statement that every solver reads."""
