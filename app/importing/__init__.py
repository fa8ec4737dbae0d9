"""The one import dialog, for whatever an ``Importer`` reads."""
