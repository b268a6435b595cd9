-- Makes pages that are written for GitHub work as a site.

local path = pandoc.path

-- The path from the top of the repository, of a link on the page in hand.
local function from_top(target)
  local page = path.make_relative(quarto.doc.input_file, quarto.project.directory)
  local parts = pandoc.List()
  for part in ("docs/" .. path.directory(page) .. "/" .. target):gmatch("[^/\\]+") do
    if part == ".." then
      parts:remove()
    elseif part ~= "." then
      parts:insert(part)
    end
  end
  return parts
end

-- A linked file from outside docs/, such as a test, is copied into the site as plain text.
function Link(link)
  local target = link.target:match("^[^#]*")
  if target == "" or target:find(":") or target:find("^/") then
    return nil
  end
  local parts = from_top(target)
  if parts[1] == "docs" then
    return nil
  end
  local name = table.concat(parts, "/")
  local source = assert(io.open(path.join({ quarto.project.directory, "..", name }), "rb"))
  local published = "repository/" .. name .. ".txt"
  local destination = path.join({ quarto.project.output_directory, published })
  pandoc.system.make_directory(path.directory(destination), true)
  local copy = assert(io.open(destination, "wb"))
  copy:write("\u{FEFF}", assert(source:read("a"))) -- the mark tells a browser that this is UTF-8
  copy:close()
  source:close()
  link.target = quarto.project.offset .. "/" .. published
  return link
end

-- Pandoc would take the columns' widths from the dashes under the headings.
function Table(tbl)
  for _, column in ipairs(tbl.colspecs) do
    column[2] = nil
  end
  return tbl
end

-- The first heading is the page's title, in the browser's tab too.
function Pandoc(page)
  local _, position = page.blocks:find_if(function(block)
    return block.t == "Header" and block.level == 1
  end)
  page.meta.title = page.blocks:remove(position).content
  page.meta.pagetitle = pandoc.utils.stringify(page.meta.title)
  return page
end
