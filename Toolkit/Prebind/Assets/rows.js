// Add, remove and move buttons for the markup of the prebind-rows tag helper.

const rowsOf = list => [...list.querySelectorAll(':scope > [data-prebind-row]')];
const controlOf = (row, selector) => row.querySelector(`:scope > [data-prebind-actions] ${selector}`);
const buttonOf = (row, action) => controlOf(row, `[data-prebind-action="${action}"]`);
const addButtonOf = list => list.querySelector(':scope > [data-prebind-footer] button');
const markerOf = row => controlOf(row, 'input[type="checkbox"]');
const positionOf = row => controlOf(row, '[data-prebind="position"]');

// As ASP.NET Core makes an id from a name.
const idOf = name => name.replace(/[^A-Za-z0-9_:-]/g, '_');

function showState(row) {
  const marker = markerOf(row);
  marker.closest('label').hidden = true;
  row.toggleAttribute('data-prebind-removed', marker.checked);
  for (const button of row.querySelectorAll(':scope > [data-prebind-actions] button')) {
    button.hidden = (button.dataset.prebindAction === 'restore') !== marker.checked;
  }
  if (marker.disabled && !row.hasAttribute('data-prebind-added')) buttonOf(row, 'remove').hidden = true;
}

function enhance(root) {
  for (const list of root.querySelectorAll('[data-prebind-rows]')) {
    addButtonOf(list).hidden = false;
    rowsOf(list).forEach(showState);
  }
}

// The new row's names and ids, also in the templates of its own rows.
function rename(root, from, to) {
  for (const element of root.querySelectorAll('*')) {
    for (const attribute of element.attributes) {
      const renamed = attribute.value.replaceAll(from, to).replaceAll(idOf(from), idOf(to));
      if (renamed !== attribute.value) attribute.value = renamed;
    }
    if (element instanceof HTMLTemplateElement) rename(element.content, from, to);
  }
}

// Unobtrusive validation reads a form once, and would not let a removed row with an error be submitted.
function refreshValidation(form, reread) {
  const $ = window.jQuery;
  if (!form || !$?.validator?.unobtrusive) return;
  if (reread) {
    $(form).data('validator')?.destroy();
    $(form).removeData('unobtrusiveValidation');
    $.validator.unobtrusive.parse(form);
  }
  const settings = $(form).data('validator')?.settings;
  const removed = '[data-prebind-removed] *';
  if (settings && !`${settings.ignore}`.includes(removed)) settings.ignore = [settings.ignore, removed].flat().filter(Boolean).join(', ');
}

// Rows in order keep their numbers, so that only those that moved are written.
function renumber(list) {
  let previous = -Infinity;
  for (const input of rowsOf(list).map(positionOf).filter(Boolean)) {
    if (input.value === '' || Number(input.value) <= previous) input.value = Number.isFinite(previous) ? previous + 1 : 0;
    previous = Number(input.value);
  }
}

function add(list) {
  const name = list.dataset.prebindRows;
  const template = list.querySelector(':scope > template');
  const used = rowsOf(list).map(row => parseInt(row.dataset.prebindRow.slice(name.length + 1), 10) || 0);
  const index = Math.max(Number(list.dataset.prebindNext ?? 0), ...used.map(number => number + 1));
  list.dataset.prebindNext = index + 1;

  const copy = template.content.cloneNode(true);
  rename(copy, `${name}[*]`, `${name}[${index}]`);
  const row = copy.querySelector('[data-prebind-row]');
  row.toggleAttribute('data-prebind-added', true);
  const last = rowsOf(list).map(positionOf).at(-1);
  if (last) positionOf(row).value = Number(last.value) + 1;
  template.before(copy);
  showState(row);
  enhance(row);
  refreshValidation(list.closest('form'), true);
  row.querySelector('input:not([type="hidden"]), select, textarea')?.focus();
}

function move(list, row, button, offset) {
  const rows = rowsOf(list);
  const other = rows[rows.indexOf(row) + offset];
  if (!other) return;
  [positionOf(row).value, positionOf(other).value] = [positionOf(other).value, positionOf(row).value];
  // Moving the other row keeps the focus on this one's button.
  offset < 0 ? row.after(other) : row.before(other);
  renumber(list);
  button.focus();
}

function setRemoved(list, row, removed) {
  if (removed && row.hasAttribute('data-prebind-added')) {
    row.remove();
    addButtonOf(list).focus();
    return;
  }
  markerOf(row).checked = removed;
  showState(row);
  buttonOf(row, removed ? 'restore' : 'remove').focus();
}

document.addEventListener('click', event => {
  const button = event.target.closest?.('[data-prebind-action]');
  if (!button) return;
  const list = button.closest('[data-prebind-rows]');
  const row = button.closest('[data-prebind-row]');
  const action = button.dataset.prebindAction;
  if (action === 'add') add(list);
  else if (action === 'up' || action === 'down') move(list, row, button, action === 'up' ? -1 : 1);
  else setRemoved(list, row, action === 'remove');
  list.dispatchEvent(new Event('change', { bubbles: true }));
});

// The browser's own validation must not stop a form for a row that is being removed either.
document.addEventListener('click', event => {
  const form = event.target.closest?.('button, input')?.form;
  if (!form || event.target.closest('button, input').type !== 'submit') return;
  refreshValidation(form, false);
  for (const control of form.querySelectorAll('[data-prebind-removed] :is(input, select, textarea):invalid')) {
    control.disabled = true;
    setTimeout(() => { control.disabled = false; });
  }
}, true);

enhance(document);
new MutationObserver(changes => {
  if (changes.some(change => [...change.addedNodes].some(node => node.querySelector?.('[data-prebind-footer]')))) enhance(document);
}).observe(document.documentElement, { childList: true, subtree: true });
