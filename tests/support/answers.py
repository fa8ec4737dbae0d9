"""Answers that sum to the thesis's 39, 15 and 3."""

PUBLISHED_SUMS = {
    # 6 × 4 + 3 + 6 × 2 = 39
    "A1": "both", "A2": "three", "A3": "three", "A6": "plug_in", "A7": "one", "A8": "unclear", "A9": "all",
    "A10": "some", "A11": "incomplete", "A12": "few", "A13": "in_place", "A14": "warns", "A15": "some_delay",
    # 1 + 2 + 3 × 4 = 15
    "B1": "two_or_three", "B2": "up_to_two", "B4": "always", "B5": "none", "B7": "none",
    "C7": "up_to_6",
}  # fmt: skip
