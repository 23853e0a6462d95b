import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import source from "../syntaxes/c3.tmLanguage.json";

const onigLib = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
  createOnigScanner,
  createOnigString,
}));
const registry = new Registry({ onigLib, loadGrammar: async () => parseRawGrammar(JSON.stringify(source), "c3.json") });

/** The innermost scope of each character of the text, line ends included. */
async function scopesOf(text: string): Promise<string[]> {
  const grammar = await registry.loadGrammar("source.c3");
  assert(grammar);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopeAt = (column: number) => tokens.find((token) => column < token.endIndex)?.scopes.at(-1) ?? "";
    return Array.from({ length: line.length + 1 }, (_, column) => scopeAt(column));
  });
}

/** Each key is a scope, and each text marks the parts that must have it. */
const CASES: Record<string, string[]> = {
  "comment.line": ["«#!/usr/bin/env c3c»", 'int a; «// "x» «<*»'],
  "comment.block.c3": ["«/* a /* b */ c */» int x;", "«/** plain */»"],
  "comment.block.documentation": [
    "«<* Mail a@b.c, it's fine *>» fn void f();",
    '<*\n @require a > 0 «: "positive"»\n«*>»',
    "<* @require a > 0 «*>» fn void f(int a);",
  ],
  "storage.type.class.doc": ["<*\n «@param» [&in] p\n «@ensure» return > 0\n «@return?» BAD\n «@pure»\n*>"],
  "variable.parameter": ['<* @param [in] «p» : "text" *>', "macro @m(«#expr») {}", "<* @require [«n»] n > 0 *>"],
  "string.quoted": ['«"a // b"» x', "«'ab'»", "«`raw\n\\q`» x", '«x"00 ff"» «b64`AA==`»', '"a\\"«b"»'],
  "constant.character.escape": ['"«\\n\\x41\\u00e9»"', "`a«``»b`"],
  "invalid.illegal": ['"«\\q»"'],
  "constant.numeric": ["«1_000ul» «0xFFu8» «0b10» «0o7» «1.5e-3f» «0x1.8p+3» «1.»", "a[«1»..«2»]"],
  "keyword.operator": ["a[1«..»2]", "int[<«*»>] v;", "a «???» b «:» c", "a «+++» b"],
  "keyword.control": ["«foreach_r» (x : y) «nextcase»;", "«$if» $a: «$endif»", "«import» a;"],
  "keyword.other.compile-time": ["«$typeof»(a) «$Typeof»(a) «$reflect»(a) «$vaarg»[0] «$feat»(A)"],
  "variable.other.compile-time": ["var «$typeof» = «$iffy»;"],
  "entity.name.type": ["«List»{«Foo»} a; «Box»(<«_Bar»>) b; «$Type» c; «IOError» d;"],
  "variable.other.constant": ["«MAX_2» + «_A» + io::«EOF»"],
  "entity.name.namespace": ["module «a::b» <Type>;", "import «std»::«io», «b» @public,\n\t«c»;", "«io»::printn();"],
  "entity.name.function": ["fn void Foo.«bar»() => «id»{int}(1);", "«@pool»() { list.«@test»(); };"],
  "storage.modifier.attribute": ["fn void f() «@inline» «@if»(A) «@Hot»;"],
  "support.function": ["«$$memcpy»(a)"],
  "support.constant": ["«$$LINE»"],
  "storage.type.c3": [
    "«def» Id = int; «distinct» Id = int; «fault» Er { BAD } «def» @Hot = {};",
    "«alias» f = g; «alias» @a = @b; «typedef» Id = int; «faultdef» BAD; «attrdef» @Hot;",
    "«excuse» { BAD } «excuse» ODD; «constset» Mask {} «attrmacro» @Hot;",
    "«constdef» Flags : int {} «faultdef»\n\tBAD;",
  ],
  "support.type": ["«sz» a; «sz»* b; «sz»? f(); («sz»)c; «sz»::max; List{«sz»} d;", "«isz» a; «anyfault» b;"],
  "variable.other.c3": [
    "int «alias» = «def» + «distinct»;",
    "return «excuse» + 1;",
    "usz «sz» = «sz» * 2 + f(«sz»);",
    '"unclosed\n«next»',
    "import a\n«next»",
    "int[<*>] «v»;",
    "<* @require a *> int «after»;",
  ],
  "variable.other.property": ["a.«b».«typeid»"],
};

for (const [scope, texts] of Object.entries(CASES)) {
  test(`the grammar finds ${scope}`, async () => {
    for (const marked of texts) {
      const parts = marked.split(/[«»]/);
      const scopes = await scopesOf(parts.join(""));
      parts.forEach((part, index) => {
        const found = scopes.splice(0, part.length);
        if (index % 2 === 0) return;
        assert(
          found.every((name) => name.startsWith(scope)),
          `${part} in ${marked} is ${[...new Set(found)]}`,
        );
      });
    }
  });
}
