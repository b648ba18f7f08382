'use client';

// Form controls that keep their submitted values when the form is refused.
import { use, useId, type ComponentProps, type ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { FormContext } from './form';

interface Labelled {
  name: string;
  label: string;
  hint?: string;
}

interface Control {
  id: string;
  name: string;
  defaultValue?: string;
  'aria-invalid'?: true;
  'aria-describedby'?: string;
}

export function useControl({ name, hint }: Omit<Labelled, 'label'>, initial?: unknown): Control {
  const { values, error, errorId } = use(FormContext);
  const id = useId();
  const isInvalid = error?.field === name;
  return {
    id,
    name,
    defaultValue: values?.[name]?.[0] ?? initial?.toString(),
    'aria-invalid': isInvalid || undefined,
    'aria-describedby': isInvalid ? errorId : hint && `${id}-hint`,
  };
}

function Row({ id, label, hint, children }: Omit<Labelled, 'name'> & { id: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Input({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  const control = useControl({ name: input.name, hint }, input.defaultValue);
  return (
    <Row id={control.id} label={label} hint={hint}>
      <input dir="auto" {...input} {...control} />
    </Row>
  );
}

export function TextArea({ label, hint, ...area }: Labelled & ComponentProps<'textarea'>): ReactNode {
  const control = useControl({ name: area.name, hint }, area.defaultValue);
  return (
    <Row id={control.id} label={label} hint={hint}>
      <textarea dir="auto" {...area} {...control} />
    </Row>
  );
}

export function Select({ label, hint, ...select }: Labelled & ComponentProps<'select'>): ReactNode {
  const control = useControl({ name: select.name, hint }, select.defaultValue);
  return (
    <Row id={control.id} label={label} hint={hint}>
      <select {...select} {...control} />
    </Row>
  );
}

interface ChoiceProps {
  type?: 'checkbox' | 'radio';
  name: string;
  value?: string | number;
  isChosen?: boolean;
  children: ReactNode;
}

export function Choice({ type = 'checkbox', name, value = 'on', isChosen, children }: ChoiceProps): ReactNode {
  const { values } = use(FormContext);
  const wasChosen = values && (values[name]?.includes(String(value)) ?? false);
  return (
    <label className="choice">
      <input type={type} name={name} value={value} defaultChecked={wasChosen ?? isChosen} />
      <span>{children}</span>
    </label>
  );
}

export function Hidden({ name, value = '' }: { name: string; value?: string | number }): ReactNode {
  const { values } = use(FormContext);
  return <input type="hidden" name={name} value={values?.[name]?.[0] ?? value} />;
}

/** A hidden field that catches bots, which fill in every field. */
export function Honeypot(): ReactNode {
  return (
    <label className="honeypot" aria-hidden>
      {t('Leave this empty')} <input name="homepage" tabIndex={-1} autoComplete="off" />
    </label>
  );
}
