# English phrase: its French. `{}` is a blank; `{1}` and `{0}` reorder blanks.
"{} and {}": "{} et {}"
"{}, {}": "{}, {}"
"Under the {}, the catch in {} should not exceed {} tonnes.": "Selon {}, les captures de {} ne devraient pas dépasser {} tonnes."
MSY approach: l'approche RMD
