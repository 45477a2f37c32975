import { useRef, type ReactNode } from 'react';
import './splitter.css';

interface Props {
  label: string;
  /** The width of the pane before it, in pixels. */
  value: number;
  min: number;
  max: number;
  onChange: (value: number) => void;
}

const KEY_STEP = 16;

export function Splitter({ label, value, min, max, onChange }: Props): ReactNode {
  const origin = useRef(0);
  const resize = (width: number): void => onChange(Math.round(Math.min(max, Math.max(min, width))));
  return (
    <div
      className="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={value}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        origin.current = event.clientX - (event.currentTarget.previousElementSibling?.clientWidth ?? value);
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId)) resize(event.clientX - origin.current);
      }}
      onKeyDown={({ key }) => {
        const width = { ArrowLeft: value - KEY_STEP, ArrowRight: value + KEY_STEP, Home: min, End: max }[key];
        if (width !== undefined) resize(width);
      }}
    />
  );
}
