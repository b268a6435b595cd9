"""The advice sheet. All its text is messages, worded in the language of the view."""
