for (const box of document.querySelectorAll("[data-reveals]")) {
  box.parentElement.hidden = false;
  box.onchange = () => { document.getElementById(box.dataset.reveals).type = box.checked ? "text" : "password"; };
}
