-- Before 3.9, the Pandoc within Quarto lets Typst read two hyphens as a dash. An invisible character parts them.
function Str(word)
  if not word.text:find("--", 1, true) then return nil end
  return pandoc.Str((word.text:gsub("%-%-+", function(run) return "-" .. ("\u{2060}-"):rep(#run - 1) end)))
end
