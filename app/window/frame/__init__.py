"""What stands round the centre in every workspace: the bars, the panels and the way through them."""
