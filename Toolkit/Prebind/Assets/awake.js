// Enables the hidden input beside a checkbox or multi-select for as long as that control would be posted.

function follow() {
  for (const witness of document.querySelectorAll('input[data-prebind-awake]')) {
    const name = witness.name.slice(0, witness.name.lastIndexOf('.'));
    const controls = [...document.getElementsByName(name)].filter(control => (control.form ?? control.closest('form')) === witness.form);
    const sleeps = !controls.some(control => control.type !== 'hidden' && !control.hasAttribute('disabled'));
    if (witness.disabled !== sleeps) witness.disabled = sleeps;
  }
}

follow();
new MutationObserver(follow).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ['disabled'] });
