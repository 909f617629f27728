// The draft's text page.
import "./entering.js";
import "./findings.js";
import { resumeKept } from "./leaving.js";
import { sendKept } from "./outbox.js";
import "./paste-provisions.js";
import "./translating.js";
import "./viewing.js";

sendKept(resumeKept());
