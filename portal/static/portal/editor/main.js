// The draft's text page.
import "./entering.js";
import { resumeKept } from "./leaving.js";
import "./translating.js";
import "./viewing.js";

resumeKept();
