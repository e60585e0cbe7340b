-- A session in Neovim, set up by the manual's lines. It prints each step that passed, and exits with 1 at a failure.
local api = vim.api
local PATIENCE = 240000

local function expect(what, actual, expected)
  assert(vim.deep_equal(actual, expected), what .. ": got " .. vim.inspect(actual))
  io.stdout:write(what .. "\n")
end

-- Waits until the function gives the expected value.
local function await(what, actual, expected)
  vim.wait(PATIENCE, function() return vim.deep_equal(actual(), expected) end, 20)
  expect(what, actual(), expected)
end

local function edit(name)
  vim.cmd("hide edit " .. vim.fn.fnameescape(name))
  return api.nvim_get_current_buf()
end

local function line(buffer, number) return api.nvim_buf_get_lines(buffer, number - 1, number, true)[1] end
local function set_line(number, text) api.nvim_buf_set_lines(0, number - 1, number, false, { text }) end

-- The text that each diagnostic covers, with the first line of its message.
local function diagnostics(buffer)
  return function()
    return vim.tbl_map(function(found)
      return line(buffer, found.lnum + 1):sub(found.col + 1, found.end_col) .. ": " .. found.message:match("[^\n]*")
    end, vim.diagnostic.get(buffer))
  end
end

local function cursor_on(number, text)
  api.nvim_win_set_cursor(0, { number, line(0, number):find(text, 1, true) - 1 })
end

local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE)))
  return response.result, response.error
end

local function session()
  local library = edit("lib é/my rules.Modusfile")
  await("an included file is checked with its includer", diagnostics(library), { 'rnu("make"): unknown predicate `rnu`' })

  local main = edit("Modusfile")
  await("its error shows at the include", diagnostics(main),
    { '"lib é/my rules.Modusfile": lib é/my rules.Modusfile:2: unknown predicate `rnu`' })

  edit("lib é/my rules.Modusfile")
  set_line(2, (line(0, 2):gsub("rnu", "run")))
  await("an unsaved change clears both", function() return #vim.diagnostic.get() end, 0)

  edit("Modusfile")
  cursor_on(4, "base")
  vim.lsp.buf.definition()
  await("definition", function() return { api.nvim_get_current_buf(), api.nvim_win_get_cursor(0) } end, { library, { 2, 0 } })

  edit("Modusfile")
  cursor_on(4, "base")
  expect("references", #ask("references", { context = { includeDeclaration = true } }), 2)
  -- The answers may miss the server's deadline on a busy machine, so this asks until they come.
  await("hover", function()
    return { ask("hover").contents.value:match('(# The base%.).*(An image).*(base%("debug"%))') }
  end, { "# The base.", "An image", 'base("debug")' })
  expect("symbols", vim.tbl_map(function(symbol) return symbol.name end, ask("documentSymbol")), { "mode/1", "app/1" })

  vim.lsp.buf.rename("start")
  await("a rename across files", function() return { line(main, 4), line(library, 2):sub(1, 8) } end,
    { 'app(M) :- "😀" != M, start(M), run(f"😀 ${M}").', "start(M)" })
  cursor_on(4, "M}")
  vim.lsp.buf.rename("Mode")
  await("a rename in an f-string", function() return line(main, 4) end,
    'app(Mode) :- "😀" != Mode, start(Mode), run(f"😀 ${Mode}").')
  cursor_on(4, "start")
  -- Neovim sends the changes of a hidden buffer a little later.
  await("a refused rename", function() return select(2, ask("rename", { newName = "mkdir" })).message end,
    "`mkdir` is a built-in")

  set_line(5, 'next :- "😀" = "😀", mode("re ')
  await("a half-written clause", diagnostics(main), { '": this string is not closed where it should be' })
  api.nvim_win_set_cursor(0, { 5, #line(0, 5) - 1 })
  local items = ask("completion").items
  vim.lsp.util.apply_text_edits({ items[1].textEdit }, main, "utf-16")
  expect("completion", { #items, line(main, 5) }, { 1, 'next :- "😀" = "😀", mode("release" ' })

  set_line(5, 'next:-mode( "release" ).')
  vim.lsp.util.apply_text_edits(ask("formatting", { options = { tabSize = 4, insertSpaces = true } }), main, "utf-16")
  vim.cmd("silent wall")
  await("formatting", function() return { line(main, 5), #vim.diagnostic.get() } end, { 'next :- mode("release").', 0 })

  vim.fn.writefile({ "a,b", "1,2", "3,4", "5,6,7" }, "sizes.csv")
  set_line(6, ':- facts(size, "sizes.csv").')
  await("an error in a data file", function() return #vim.diagnostic.get(main) end, 1)
  vim.fn.writefile({ "a,b", "1,2" }, "sizes.csv")
  await("a change on the disk", function() return #vim.diagnostic.get() end, 0)
end

local passed, failure = xpcall(session, debug.traceback)
if not passed then
  io.stderr:write(failure .. "\n")
end
vim.cmd(passed and "qall!" or "cquit")
