// From the drop-downs to the sentence. The portal gives the phrases, and reads the sentence back.

// A phrase's words and gaps in turn: the odd pieces are the gaps' names.
export function piecesOf(forms, form) {
  return forms.find((each) => each.form === form)?.phrase.split(/\{(\w+)\}/) ?? [];
}

export function wordFor([_value, singular, plural], filled) {
  return filled.days === 1 ? singular : (plural ?? singular);
}

function phrase(grammar, forms, filled) {
  if (!filled.form) return grammar.unchosen;
  const pieces = piecesOf(forms, filled.form).map((piece, index) => {
    if (index % 2 === 0) return piece;
    const option = grammar.gaps[piece].options.find(([value]) => value === filled[piece]);
    return option ? wordFor(option, filled) : grammar.unchosen;
  });
  return pieces.join("");
}

export function sentenceOf(grammar, clauses) {
  if (clauses.length < 2 && !clauses[0]?.phrase.form) return "";
  const parts = clauses.map((clause, number) => {
    const words = [phrase(grammar, number ? grammar.moves : grammar.starts, clause.phrase)];
    if (clause.condition) words.unshift(phrase(grammar, grammar.conditions, clause.condition));
    if (clause.open_in.length) words.push(`(${grammar.open_in} ${clause.open_in.join(` ${grammar.conjunction} `)})`);
    return words.join(" ");
  });
  return `${parts.join("; ")}.`;
}
