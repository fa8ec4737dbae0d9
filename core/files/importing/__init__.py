"""The one table reader, and the imports of a bay that are built on it.

A file becomes a ``Source`` of sheets. An ``Importer`` declares the columns that it wants and builds its
result from the typed ``Rows``. Whatever is ambiguous becomes a ``Question``, which ``Choices`` answers.
"""
