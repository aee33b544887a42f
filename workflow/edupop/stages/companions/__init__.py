"""The methods of the other source papers, as functions on arrays. See docs/companions.md."""
