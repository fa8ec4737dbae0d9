"""Can a mechanic reach it? Measures, score bands, the two methods and removal paths."""
