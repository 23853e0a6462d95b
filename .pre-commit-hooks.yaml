- id: c3ls-check
  name: c3ls check
  description: Finds errors and bugs in a C3 project.
  entry: c3ls check
  language: python
  files: (\.c3[it]?|(^|/)(project\.json5?|manifest\.json|c3lsp\.json))$
  # An edit of one file can break another.
  pass_filenames: false
- id: c3ls-format
  name: c3ls format
  description: Fixes indentation and spacing in C3 files.
  entry: c3ls format
  language: python
  files: \.c3[it]?$
  exclude: (^|/)lib/[^/]+\.c3l/
