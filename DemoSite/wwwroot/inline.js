// Saves one field of a form by itself. Posts wait for each other, since each reply brings the next one's seal.
let queue = Promise.resolve();

async function save(form, control) {
  // #region partial-post
  const data = new FormData(form);
  const body = new URLSearchParams({ __PrebindOnly: control.name });
  for (const name of [control.name, '__Prebind', '__RequestVerificationToken']) {
    data.getAll(name).forEach(value => body.append(name, value));
  }
  const reply = await fetch(form.action, { method: 'POST', body });
  // #endregion
  if (!reply.ok) throw new Error(reply.statusText);

  const fresh = new DOMParser().parseFromString(await reply.text(), 'text/html').forms[0];
  form.elements.__Prebind.value = fresh.elements.__Prebind.value;
  form.querySelector('[role=status]').textContent = fresh.querySelector('[role=status]').textContent;
  form.querySelector('.errors')?.remove();
  form.prepend(...fresh.querySelectorAll('.errors'));

  // The new seal describes the reply's controls, so the others must show what they show there.
  for (const other of fresh.querySelectorAll('input[id]')) {
    const own = form.querySelector(`#${other.id}`);
    if (own.value === own.defaultValue) own.value = other.value;
    if (own.checked === own.defaultChecked) own.checked = other.checked;
    [own.defaultValue, own.defaultChecked] = [other.value, other.checked];
    own.ariaInvalid = other.ariaInvalid;
  }
}

for (const form of document.querySelectorAll('form[data-inline]')) {
  form.addEventListener('submit', event => event.preventDefault());
  form.addEventListener('change', ({ target }) => {
    queue = queue.then(() => save(form, target)).catch(() => {
      form.querySelector('[role=status]').textContent = 'That could not be saved. Please try again.';
    });
  });
}
