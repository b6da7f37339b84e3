import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from 'chart.js';
import { sum } from '../../src/model/collections.js';
import { h } from '../shared/dom.js';

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, Filler, Legend, Tooltip);
Chart.defaults.font.family = 'system-ui, sans-serif';
Chart.defaults.color = '#5b6478';

export interface Series {
  label: string;
  colour: string;
  /** One value for each day. */
  data: number[];
}

const dayLabel = (day: string) =>
  new Date(day).toLocaleDateString('en', { month: 'short', day: 'numeric', timeZone: 'UTC' });

/** Chart.js holds on to charts that have left the page until it is told to let go. */
export function discardCharts(): void {
  for (const chart of Object.values(Chart.instances)) if (!chart.canvas.isConnected) chart.destroy();
}

export function dailyChart(type: 'bar' | 'line', days: string[], series: Series[]): HTMLElement {
  const totals = series.map(({ label, data }) => `${label} ${Number(sum(data).toFixed(2))}`).join(', ');
  const canvas = h('canvas', { role: 'img', 'aria-label': `Chart by day. In all: ${totals}` });
  const frame = h('div', { class: 'chart' }, canvas);
  const stacked = type === 'bar';
  const line = { fill: true, borderWidth: 2, pointRadius: 0, cubicInterpolationMode: 'monotone' } as const;
  new Chart(canvas, {
    type,
    data: {
      labels: days.map(dayLabel),
      datasets: series.map(({ label, colour, data }) => ({
        label,
        data,
        borderColor: colour,
        ...(stacked ? { backgroundColor: colour } : { backgroundColor: `${colour}1f`, ...line }),
      })),
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'index', intersect: false },
      plugins: { legend: { position: 'bottom', labels: { usePointStyle: true, boxHeight: 7, padding: 16 } } },
      scales: {
        x: { stacked, grid: { display: false }, ticks: { maxRotation: 0, autoSkipPadding: 28 } },
        y: {
          stacked,
          min: 0,
          border: { display: false },
          grid: { color: '#eef0f5' },
          ticks: { precision: 0, maxTicksLimit: 6 },
        },
      },
    },
  });
  return frame;
}
