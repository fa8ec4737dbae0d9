"""Every table, chart and sentence that is made from a computation's figures."""
