-- The root of the checkout that this plugin is a part of.
local this_file = vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2))
return vim.fs.normalize(this_file .. '/../../../../..')
