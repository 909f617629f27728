// Narrows the list of circulars on the cover's form. Those that are ticked always show.
const box = document.getElementById("find-related");
box.hidden = false;
box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
box.addEventListener("input", (event) => {
  event.stopPropagation(); // it is no edit of the cover
  const terms = box.value.toLowerCase().split(/\s+/);
  for (const label of document.querySelectorAll("#id_related label")) {
    const words = label.textContent.toLowerCase();
    label.parentElement.hidden = !label.control.checked && !terms.every((term) => words.includes(term));
  }
});
