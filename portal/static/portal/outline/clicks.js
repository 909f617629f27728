// A click that opens or closes something moves the page under the pointer, so a second one would hit something else.
let armed = false;

export function ignoreSecondClick() {
  armed = true;
}

function swallow(event) {
  if (event.type === "mousedown" && event.detail === 1) armed = false;
  if (!armed || event.detail < 2) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

for (const type of ["mousedown", "mouseup", "click", "dblclick"]) addEventListener(type, swallow, true);
