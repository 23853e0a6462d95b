import assert from "node:assert/strict";
import { test } from "node:test";
import { CompletedPair } from "../src/completedPair";

/** Types into the middle of the completion's brackets, and gives the text without a closer that is surplus. */
function typed(completion: string, keys: string): string {
  const pair = CompletedPair.insertedBy({ rangeOffset: 0, rangeLength: 0, text: completion });
  assert(pair);
  let text = completion;
  for (const key of keys) {
    text = text.slice(0, pair.end) + key + text.slice(pair.end);
    assert(pair.follow({ rangeOffset: pair.end, rangeLength: 0, text: key }, (start, end) => text.slice(start, end)));
  }
  return pair.isSurplus ? text.slice(0, pair.end) : text;
}

test("only a closer that ends the completed call takes the place of the inserted one", () => {
  assert.equal(typed("print()", '"Hello");'), 'print("Hello");');
  assert.equal(typed("print()", `":)", ')', (int)x`), `print(":)", ')', (int)x)`);
  assert.equal(typed("List{}", "List{int}} all;"), "List{List{int}} all;");
  assert.equal(typed("List(<>)", "int>) all;"), "List(<int>) all;");
});

test("a pair moves with the text before it, and is forgotten when it is edited", () => {
  const pair = CompletedPair.insertedBy({ rangeOffset: 10, rangeLength: 1, text: "f()" });
  assert(pair?.follow({ rangeOffset: 0, rangeLength: 0, text: "import a;" }, () => ""));
  assert.equal(pair?.end, 21);
  assert(!pair?.follow({ rangeOffset: 21, rangeLength: 1, text: ")" }, () => ""));
});
