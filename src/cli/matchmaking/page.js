// Shows only the offers whose name, kind or other columns hold the text typed.
const filter = document.getElementById("filter");
const offers = [...document.querySelectorAll(".offer")].map((offer) => {
  const shown = [...offer.querySelectorAll(".name, .kind, .advice dd")];
  return [offer, shown.map((part) => part.textContent.toLowerCase()).join("\n")];
});
filter.hidden = false;
filter.addEventListener("input", () => {
  const wanted = filter.value.trim().toLowerCase();
  for (const [offer, text] of offers) offer.hidden = !text.includes(wanted);
});
