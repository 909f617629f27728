// What every editor is made of, for a provision and for a cover.
import { comments } from "../comments/plugin.js";
import { shownData } from "./data.js";
import { formulas } from "./formulas.js";
import { identity } from "./identity.js";
import { keys } from "./keys.js";
import { numbering } from "./numbering.js";
import { pasting } from "./paste.js";
import { history, tables } from "./prosemirror.js";
import { quotes } from "./quotes.js";
import { headerRows } from "./tables.js";
import { followToolbar } from "./toolbar.js";
import { typedLabels } from "./typed-labels.js";
import { typing } from "./typing.js";

export const plugins = () => [
  history.history(),
  shownData(),
  typing(),
  ...pasting(),
  typedLabels(),
  quotes(),
  keys(),
  tables.tableEditing(),
  identity(),
  numbering(),
  headerRows(),
  formulas(),
  comments(),
  followToolbar(),
];
