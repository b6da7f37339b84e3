import { ApiError } from '../../../src/client/index.js';
import type { Experiment } from '../../../src/model/experiment.js';
import type { ExperimentView } from '../../../src/reports/experiments/report.js';
import { h } from '../../shared/dom.js';
import { readSetup } from '../catalog.js';
import type { Change } from '../changes.js';
import { ask } from '../dialogs.js';
import { choice, field, quiet } from '../parts.js';
import { periodFields } from '../period.js';
import { call } from '../session.js';
import { percent, SETTINGS, type Setting } from './wording.js';

const AGAINST = {
  none: 'No recommendations',
  popular: 'Only best sellers',
  settings: 'Other settings',
};
const SHARES = [0.5, 0.2, 0.1, 0.05];

export const pathOf = (id: string) => `/v1/experiments/${encodeURIComponent(id)}`;

export async function putExperiment({ id, share, against, from, until }: Experiment): Promise<void> {
  try {
    await call('PUT', pathOf(id), { share, against, from, until });
  } catch (cause) {
    if (!(cause instanceof ApiError && cause.status === 409 && cause.message.includes('same time'))) throw cause;
    throw new Error('Another experiment would run at the same time. End it first, or choose other days.', { cause });
  }
}

function settingFields(usual: Record<Setting, number>, given: Experiment['against'] | undefined) {
  const inputs = (Object.keys(SETTINGS) as Setting[]).map((name) => {
    const { label, hint, ...range } = SETTINGS[name];
    const value = (typeof given === 'object' ? given[name] : undefined) ?? usual[name];
    const input = h('input', { type: 'number', required: true, value, ...range });
    return { name, input, element: field(label, input, `${hint}. Usually ${usual[name]}.`) };
  });
  return {
    element: h(
      'fieldset',
      { class: 'field-grid', 'aria-label': 'Other settings' },
      ...inputs.map(({ element }) => element),
    ),
    read() {
      const changed = inputs.filter(({ name, input }) => input.valueAsNumber !== usual[name]);
      if (!changed.length) throw new Error('Change at least one setting, or both groups would get the same.');
      return Object.fromEntries(changed.map(({ name, input }) => [name, input.valueAsNumber]));
    },
  };
}

/** Asks for a new experiment, or for changes to `former`, and saves it. */
export async function editExperiment(all: ExperimentView[], former?: ExperimentView): Promise<Change | undefined> {
  const usual = await call<Record<Setting, number>>('GET', '/v1/settings');
  const hasBegun = former?.state === 'running';
  const name = h('input', { required: true, maxlength: 100, value: former?.id, readonly: former !== undefined });
  const against = choice(
    { change: showWhatApplies },
    AGAINST,
    typeof former?.against === 'object' ? 'settings' : former?.against,
  );
  const settings = settingFields(usual, former?.against);
  const shares = Object.fromEntries(
    [...SHARES, former?.share ?? 0.5].map((share) => [share, `${percent(share)} of visitors`]),
  );
  const share = choice({}, shares, `${former?.share ?? 0.5}`);
  const period = periodFields(former ?? {}, hasBegun);

  function showWhatApplies() {
    settings.element.hidden = settings.element.disabled = against.value !== 'settings';
  }

  async function submit() {
    if (hasBegun) return putExperiment({ ...former, until: period.read().until });
    const id = former?.id ?? name.value.trim();
    if (!/[^.]/.test(id)) throw new Error('Give it a name.');
    if (!former && all.some((other) => other.id === id)) throw new Error('Another experiment has that name.');
    const { from = (await readSetup()).now, until } = period.read();
    if (until && until.slice(0, 10) < from.slice(0, 10)) throw new Error('The last day has passed.');
    const heldOut = against.value === 'settings' ? settings.read() : (against.value as 'none' | 'popular');
    await putExperiment({ id, share: Number(share.value), against: heldOut, from, until });
  }

  showWhatApplies();
  const design = [
    field('Name', name),
    field('Hold out', share, 'Half gives an answer soonest. A small share risks fewer sales, and takes far longer.'),
    field('Those visitors get', against),
    settings.element,
  ];
  const wasSaved = await ask(
    {
      title: former ? 'Change the experiment' : 'New experiment',
      verb: former ? 'Save' : 'Start the experiment',
      submit,
    },
    ...(hasBegun ? [quiet('It has begun, so only its last day can change.')] : design),
    period.element,
  );
  return wasSaved ? { said: 'The experiment is saved.' } : undefined;
}
