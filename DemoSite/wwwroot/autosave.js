const form = document.querySelector('form[data-autosave]');
const status = form.querySelector('[role=status]');
const overrule = form.querySelector('[data-overrule]');
let queue = Promise.resolve();
let seen = null;

async function save(overrulesConflict) {
  // #region renew
  const body = new FormData(form);
  if (overrulesConflict) body.set('__PrebindSeen', seen);
  const reply = await fetch(form.action, { method: 'POST', body });
  seen = reply.headers.get('Prebind-Seen');
  // #endregion
  overrule.hidden = !seen;
  status.textContent = reply.ok ? 'Saved.' : Object.values((await reply.json()).errors).flat().join(' ');
}

// Posts wait for each other, since each is compared with what the last one saved.
function enqueue(overrulesConflict) {
  status.textContent = 'Saving…';
  queue = queue.then(() => save(overrulesConflict)).catch(() => {
    status.textContent = 'That could not be saved. Please try again.';
  });
}

function offerCities(country) {
  const city = form.elements['Person.Address.City'];
  const names = country.selectedOptions[0].dataset.cities.split(',').filter(Boolean);
  city.replaceChildren(...names.map(name => new Option(name)));
  city.disabled = names.length === 0;
}

form.addEventListener('submit', event => event.preventDefault());
overrule.addEventListener('click', () => enqueue(true));
form.addEventListener('change', ({ target }) => {
  if (target.name === 'Person.CountryId') offerCities(target);
  enqueue(false);
});
