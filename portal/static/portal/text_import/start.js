// The preview of rule text. Its form works without this, a page at a time, but shows no original.
import { followFocus } from "./original.js";
import { offerWords } from "./picking.js";
import { walkRows } from "./rows.js";
import { saveAsYouGo } from "./saving.js";

const root = document.getElementById("text-import");
saveAsYouGo(root);
offerWords(root);
followFocus(root);
walkRows(root);
