// The two languages of list mail for which CodeMirror has no useful mode.
import { simpleMode } from '@codemirror/legacy-modes/mode/simple-mode';

export const make = simpleMode({
  start: [
    { regex: /#.*/, token: 'comment' },
    {
      regex: / *(?:-?include|ifn?eq|ifn?def|else|endif|define|endef|export|override|vpath)\b/,
      sol: true,
      token: 'keyword',
    },
    { regex: /[\w.-]+(?=\s*[:+?!]?=)/, sol: true, token: 'type' },
    { regex: /[\w./%-]+(?=\s*:)/, sol: true, token: 'meta' },
    { regex: /\$(?:\([\w.-]*\)?|\{[\w.-]*\}?|[@<^*?%+$])/, token: 'string' },
    { regex: /[\w.-]+/, token: null },
  ],
});

export const troff = simpleMode({
  start: [
    { regex: /[.']?\\["#].*/, token: 'comment' },
    { regex: /[.']\s*[A-Za-z]\w*/, sol: true, token: 'keyword' },
    { regex: /\\(?:[f*n]?(?:\[[^\]]*\]|\(..)|[f*n].|.)/, token: 'string' },
    { regex: /[^\\]+/, token: null },
  ],
});
