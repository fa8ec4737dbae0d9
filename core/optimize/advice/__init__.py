"""What to change next: single changes ranked by their gain, and a map of where a component scores best."""
