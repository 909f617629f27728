// Asking the portal for JSON, and the three ways in which that fails.

export class Offline extends Error {}
export class SignedOut extends Error {}

export class Refused extends Error {
  constructor(reasons) {
    super(reasons.join(" "));
    this.reasons = reasons;
  }
}

const PATIENCE = 60_000;
const MOST_WHILE_LEAVING = 60_000; // bytes that a browser still sends once its page has gone

export async function fetched(url, options = {}) {
  let response;
  try {
    response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(PATIENCE), ...options });
  } catch {
    throw new Offline();
  }
  // Only the way to the sign-in page is a redirect, and a token is refused once its sign-in has ended.
  if (response.type === "opaqueredirect" || response.status === 403) throw new SignedOut();
  if (response.status >= 500 || [408, 409, 429].includes(response.status)) throw new Offline();
  if (!response.ok) throw new Refused([`${response.status} ${response.statusText}`]);
  return response;
}

async function answerOf(response) {
  const answer = await response.json().catch(() => Promise.reject(new Offline()));
  if (answer.signed_out) throw new SignedOut();
  if (answer.refused) throw new Refused(answer.refused);
  return answer;
}

export const get = async (url) => answerOf(await fetched(url));

export async function post(url, content) {
  const body = new Blob([JSON.stringify(content)], { type: "application/json" });
  // From the cookie, since signing in again in another tab renews it.
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "";
  const keepalive = document.visibilityState === "hidden" && body.size < MOST_WHILE_LEAVING;
  return answerOf(await fetched(url, { method: "POST", headers: { "X-CSRFToken": token }, body, keepalive }));
}
