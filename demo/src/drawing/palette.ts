/** In the order of `COLOR_NAMES`. */
export const SHIP_COLORS = ['#35e6ff', '#ff6b6b', '#b6f542', '#ff7ad9', '#6aa8ff', '#ffb088', '#5cf2b8', '#eef1ff'];
export const FLOCK_COLORS = ['#8b6cff', '#4f7dff', '#c264f0'];
export const BALL_COLOR = '#ffd45c';
export const BURST_COLOR = '#d9c8ff';
export const NIGHT_COLOR = '#080a18';
export const FONT_FAMILY = 'system-ui, sans-serif';
