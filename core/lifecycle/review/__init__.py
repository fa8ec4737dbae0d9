"""What there is to say about the inputs: problems that stop a run, cautions, and inputs with no effect."""
