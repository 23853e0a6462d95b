import assert from "node:assert/strict";
import { test } from "node:test";
import { readFailure, readResults } from "../src/testOutput";

const OUTPUT = `---- TESTS ----
Testing sums::add ........ [PASS] (2us)
Testing sums::add_twice .. [FAIL]

========== TEST LOG ============
Testing sums::add ........ [FAIL]
========== TEST END ============
Test failed ^^^ ( sums.c3:7 ) 1 != 2
Testing sums::deep ....... [FAIL]
  in String.to_int (/lib/std/string.c3:90) [testrun]
  in sums.deep (/p (1)/sums.c3:12) [testrun]

Test failed ^^^ ( string.c3:90 ) Bad base.
Testing sums::leak ....... [FAIL] (3us) LEAKS DETECTED!
   sums.leak (in /p (1)/sums.c3:20)
Testing sums::quits ...... `;
const results = readResults(OUTPUT);
const failure = (name: string) => readFailure(results.get(name)?.output ?? "", "/p (1)/sums.c3");

test("each test has its own verdict, whatever another one prints", () => {
  const verdicts = [...results].map(([name, { verdict }]) => `${name} ${verdict}`);
  assert.deepEqual(verdicts, [
    "sums::add passed",
    "sums::add_twice failed",
    "sums::deep failed",
    "sums::leak failed",
    "sums::quits crashed",
  ]);
});

test("a failure stands on a line of the test's file", () => {
  assert.deepEqual(failure("sums::add_twice"), { message: "1 != 2", line: 7 });
  assert.deepEqual(failure("sums::deep"), { message: "Bad base. (string.c3:90)", line: 12 });
  assert.deepEqual(failure("sums::leak"), { message: "The test leaks memory.", line: 20 });
});
