import { createContext } from 'react';
import type { Theme } from './host';

/** For what CSS cannot restyle by itself: a canvas. */
export const ThemeContext = createContext<Theme>('light');
