// The forms of records.
import { fillFromGroups } from "./groups.js";

for (const form of document.querySelectorAll("main form")) fillFromGroups(form);

// A browser cannot point at a field in a closed section.
addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
