"""The request handlers: one thin module for each feature, between the protocol and `c3ls.ide`.

To add one, write a module here and give it a row in `table.py`:

    @handler(hover_provider=True)
    def hover(request: Request, params: types.HoverParams) -> Json | None:
        from c3ls.ide.reading.hover import hover  # on first use, which keeps the start quick

        found = hover(request.program, request.file, request.offset(params.position))
        return found and {"contents": found.text, "range": request.json_range(found.start, found.end)}

Keywords of `handler` are fields of `ServerCapabilities`; a value may be a function of the `Client`.
`Request` has the program, the file, the settings, the client's capabilities and all conversions.

- A handler runs once its program is indexed. With `needs_index=False` it runs at once, and has no `program`.
- It returns lsprotocol objects, or plain JSON data, which is faster for long lists. Plain data may hold
  lsprotocol objects, but not the other way round.
- Long work is a `Job`: write the handler as a generator, as in `found = yield from references(...)`.
  The text never changes under it. An edit of its own document gives it a moment to finish; see
  `Dispatcher._before_edit`. After any other change it starts again, so what it changes must be safe to do twice.
- A request without `textDocument` names its file with `document=lambda params: params.item.uri`, or has none.
- An extension has no lsprotocol type, so its `params` are the plain JSON.
- `raise Refusal("why")` shows the user a message. Any other exception costs that one request.

Test it through the `start_editor` fixture (tests/editor.py).
"""
