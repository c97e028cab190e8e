// The source, in CodeMirror. Tab is left to move the focus.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { dot } from "@viz-js/lang-dot";
import type { RenderError } from "../package/types.js";

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.operator, tags.tagName], color: "var(--keyword)" },
  { tag: [tags.propertyName, tags.attributeName], color: "var(--name)" },
  { tag: [tags.string, tags.attributeValue], color: "var(--string)" },
  { tag: [tags.number, tags.literal], color: "var(--number)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
]);

export class Editor {
  private readonly view: EditorView;

  /** `onEdit` hears of what the user does, and whether that replaced the whole text, but not of a new `source` being set. */
  constructor(parent: Element, onEdit: (isReplaced: boolean) => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lintGutter(),
        lineNumbers(),
        highlightSpecialChars(),
        history(),
        indentOnInput(),
        bracketMatching(),
        dot(),
        syntaxHighlighting(COLOURS),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "DOT source" }),
        EditorView.updateListener.of(({ transactions, changes }) => {
          if (transactions.some((each) => each.docChanged && !each.isUserEvent("load"))) {
            let isReplaced = true;
            changes.iterGaps(() => (isReplaced = false));
            onEdit(isReplaced);
          }
        }),
      ],
    });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old source back, if there was one. */
  set source(text: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    const annotations = [Transaction.addToHistory.of(changes.to > 0), isolateHistory.of("full")];
    this.view.dispatch({ changes, annotations, selection: { anchor: 0 }, scrollIntoView: true, userEvent: "load" });
  }

  /** An error at the end of the input names the line after the last. */
  private lineAt(number: number) {
    const { doc } = this.view.state;
    return doc.line(Math.min(Math.max(number, 1), doc.lines));
  }

  mark(messages: RenderError[]): void {
    const diagnostics = messages.flatMap(({ line, level = "warning", message }) =>
      line ? { from: this.lineAt(line).from, to: this.lineAt(line).to, severity: level, message } : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  visit(line: number): void {
    this.view.dispatch({ selection: { anchor: this.lineAt(line).from }, scrollIntoView: true });
    this.view.focus();
  }
}
