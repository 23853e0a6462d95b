import { CompletionItem, CompletionList, CompletionTriggerKind, Range } from "vscode";
import type { Middleware } from "vscode-languageclient";

/**
 * VS Code starts no request for the letters that are typed while one for a trigger character runs. It asks again when
 * the answer is incomplete, but only if that has an item. So an empty answer gets one that matches no text.
 */
export const askAgainIfLate: NonNullable<Middleware["provideCompletionItem"]> = async (
  document,
  position,
  context,
  token,
  next,
) => {
  const before = document.getText(new Range(position.with({ character: 0 }), position));
  const answer = await next(document, position, context, token);
  const isEmpty = !(Array.isArray(answer) ? answer : answer?.items)?.length;
  // Every item matches a range of blanks.
  if (!isEmpty || context.triggerKind !== CompletionTriggerKind.TriggerCharacter || !before.trim()) return answer;
  const hidden = new CompletionItem("\u200b");
  hidden.range = new Range(position.with({ character: before.trimEnd().length - 1 }), position);
  return new CompletionList([hidden], true);
};
