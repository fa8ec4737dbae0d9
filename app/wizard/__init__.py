"""The wizard that takes the answers for the complete approach of Procedure III."""
