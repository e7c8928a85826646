// CodeMirror, set up for typesets and Kaitai specs.
import { acceptCompletion, autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { yaml } from '@codemirror/lang-yaml';
import * as language from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import * as view from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { completionsAt } from '../model/completion.js';
import { languageOf } from '../model/typesets.js';
import type { Fault } from '../work/compile.js';

const { EditorView } = view;
const LANGUAGES = { json: json(), ksy: yaml() };

const colors = language.HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--text)', fontWeight: '600' },
  { tag: [tags.string, tags.content], color: 'var(--string)' },
  { tag: tags.number, color: 'var(--number)' },
  { tag: [tags.bool, tags.null], color: 'var(--boolean)' },
  { tag: [tags.comment, tags.punctuation], color: 'var(--muted)' },
]);

function decorating(options: ConstructorParameters<typeof view.MatchDecorator>[0]) {
  const matcher = new view.MatchDecorator(options);
  return view.ViewPlugin.define(
    (editor) => ({
      marks: matcher.createDeco(editor),
      update(update: view.ViewUpdate) {
        if (update.docChanged || update.viewportChanged) this.marks = matcher.createDeco(update.view);
      },
    }),
    { decorations: ({ marks }) => marks },
  );
}

/** Comments, which the JSON grammar does not know, and the text of a `doc`. */
const comments = decorating({
  regexp: /^\s*\/\/.*|(?<=\["doc",\s*)"(\\.|[^"\\])*"/g,
  decoration: view.Decoration.mark({ class: 'comment' }),
});

/** A wrapped line goes on below its start and further in, so that the nesting stays plain to see. */
const hangingIndent = decorating({
  regexp: /^ +/g,
  decorate: (add, from, to) =>
    add(from, from, view.Decoration.line({ attributes: { style: `--indent: ${to - from}ch` } })),
});

const completions: CompletionSource = ({ state, pos, explicit }) => {
  const found = completionsAt(state.doc.toString(), pos);
  return found && (explicit || found.from < pos) ? { ...found, validFor: /^\w*$/ } : null;
};

const theme = EditorView.theme({
  '&': { height: '100%', color: 'var(--text)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: 'var(--code)', lineHeight: '1.6' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-line': {
    '--hang': 'calc(var(--indent, 0ch) + 3ch)',
    paddingLeft: 'calc(var(--hang) + 6px)',
    textIndent: 'calc(-1 * var(--hang))',
  },
  '.cm-line *': { textIndent: '0' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--muted)', border: 'none', paddingLeft: '4px' },
  '&.cm-focused .cm-activeLine': { background: 'var(--hover)' },
  '.cm-activeLine': { background: 'none' },
  '.cm-tooltip': { background: 'var(--raised)', border: '1px solid var(--border)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { font: 'var(--code)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent)',
    color: 'var(--on-accent)',
  },
  '.cm-completionDetail': { fontStyle: 'normal', opacity: '0.7' },
  '.cm-foldPlaceholder': { background: 'var(--raised)', borderColor: 'var(--border)' },
  '.cm-lintRange-error': { backgroundColor: 'var(--error-wash)' },
  '.comment, .comment span': { color: 'var(--muted)', fontWeight: 'normal' },
});

export class CodeEditor {
  readonly #view: view.EditorView;
  readonly #language = new Compartment();

  constructor(
    host: HTMLElement,
    readonly onEdit: (text: string) => void,
  ) {
    // In a shadow root CodeMirror needs no <style> element, which a strict Content-Security-Policy would refuse.
    const root = host.attachShadow({ mode: 'open' });
    this.#view = new EditorView({ parent: root, root });
  }

  /** Starts afresh, with no history. */
  load(text: string): void {
    const extensions = [
      [view.lineNumbers(), view.highlightActiveLine(), view.highlightSpecialChars(), theme],
      [comments, hangingIndent, EditorView.lineWrapping],
      [language.foldGutter(), language.bracketMatching(), language.indentOnInput()],
      [language.syntaxHighlighting(colors), this.#language.of(LANGUAGES[languageOf(text)])],
      [
        autocompletion({ override: [completions], icons: false }),
        view.keymap.of([{ key: 'Tab', run: acceptCompletion }]),
      ],
      [history(), view.keymap.of([...defaultKeymap, ...historyKeymap, ...language.foldKeymap])],
      EditorView.contentAttributes.of({ 'aria-label': 'Typeset' }),
      // A dropped file is for the page to open, not text to insert.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
      EditorState.transactionExtender.of(({ docChanged, newDoc }) =>
        docChanged ? { effects: this.#language.reconfigure(LANGUAGES[languageOf(newDoc.toString())]) } : null,
      ),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && this.onEdit(state.doc.toString())),
    ];
    this.#view.setState(EditorState.create({ doc: text, extensions }));
  }

  mark(fault: Fault | undefined): void {
    const diagnostics = fault ? [{ ...this.#rangeOf(fault), severity: 'error' as const, message: fault.reason }] : [];
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  goTo(fault: Fault): void {
    const { from } = this.#rangeOf(fault);
    this.#view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
    this.#view.focus();
  }

  /** The string or word at the fault. */
  #rangeOf({ line, column }: Fault): { from: number; to: number } {
    const { doc } = this.#view.state;
    const { from: start, to: end } = doc.line(Math.min(line, doc.lines));
    const from = Math.min(start + column - 1, end);
    const [token] = /^("(\\.|[^"\\])*"|[\w-]+|.?)/.exec(doc.sliceString(from, end))!;
    return { from, to: from + token.length };
  }
}
