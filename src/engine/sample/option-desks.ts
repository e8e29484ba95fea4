// The options on the main index. They are also the example book that validates with one market file.
import { barrier, cliquet, floating, type SampleTrade, struckAt } from './terms.ts';

const FLOW: SampleTrade[] = [
  ['FLW-01', struckAt('european', 'call', 1), '2026-03-20', '2027-03-19', 1500],
  ['FLW-02', struckAt('european', 'put', 0.9), '2025-12-19', '2026-12-18', -2500],
  ['FLW-03', struckAt('european', 'call', 1.1), '2026-06-30', '2028-06-16', -1200],
  ['FLW-04', struckAt('european', 'put', 0.8), '2025-06-20', '2028-12-15', 2000],
  ['FLW-05', struckAt('digital', 'call', 1.05, { payout: 1000 }), '2026-05-15', '2026-12-18', 600],
  ['FLW-06', struckAt('digital', 'put', 0.85, { payout: 1000 }), '2026-01-16', '2027-06-18', -900],
  ['FLW-07', struckAt('digital', 'call', 1, { payout: 1000 }), '2026-06-30', '2027-12-17', -400],
  ['FLW-08', struckAt('forward-start', 'call', 1), '2026-12-18', '2027-12-17', 1000],
  ['FLW-09', struckAt('forward-start', 'put', 0.95), '2027-06-18', '2028-06-16', -1400],
];

const BARRIERS: SampleTrade[] = [
  ['BAR-01', barrier('out', 'call', 1.2), '2026-06-30', '2027-06-30', 4000],
  ['BAR-02', barrier('out', 'call', 1.4), '2025-09-19', '2027-09-17', 2500],
  ['BAR-03', barrier('out', 'put', 0.7), '2026-02-20', '2028-02-18', 5000],
  ['BAR-04', barrier('out', 'put', 0.8, { monitoring: 'continuous' }), '2026-06-30', '2027-06-30', -3000],
  ['BAR-05', barrier('in', 'put', 0.7), '2025-11-21', '2028-11-17', 1800],
  ['BAR-06', barrier('in', 'put', 0.8), '2025-02-21', '2027-02-19', 900],
  ['BAR-07', barrier('in', 'call', 1.15, { monitoring: 'weekly' }), '2026-04-17', '2027-04-16', -1500],
  ['BAR-08', barrier('out', 'call', 0.85), '2026-01-16', '2027-07-16', 1100],
  ['BAR-09', barrier('out', 'put', 1.1, { rebate: 25 }), '2026-03-20', '2027-03-19', -1300],
  ['BAR-10', barrier('in', 'call', 0.9, { monitoring: 'monthly' }), '2026-05-15', '2027-11-19', 2200],
  ['BAR-11', barrier('out', 'call', 1.1, { monitoring: 'weekly' }), '2025-04-11', '2026-10-16', -2000],
  ['BAR-12', barrier('in', 'put', 1.07), '2026-05-29', '2026-12-18', 1600],
  ['BAR-13', barrier('in', 'put', 0.65, { monitoring: 'at-expiry' }), '2025-07-18', '2028-07-21', 2400],
];

const PATHS: SampleTrade[] = [
  ['PTH-01', struckAt('asian', 'call', 1, { fixings: 'monthly' }), '2025-12-19', '2026-12-18', 3000],
  ['PTH-02', struckAt('asian', 'put', 1, { fixings: 'weekly' }), '2026-03-20', '2027-03-19', -2200],
  ['PTH-03', struckAt('asian', 'call', 1.05, { fixings: 8 }), '2026-06-30', '2028-06-30', -1700],
  ['PTH-04', struckAt('asian', 'call', 1, { fixings: 12, average: 'geometric' }), '2025-06-20', '2028-06-16', 800],
  ['PTH-05', floating('asian', 'call', { fixings: 'monthly' }), '2026-01-16', '2027-07-16', 1400],
  ['PTH-06', floating('lookback', 'call'), '2026-02-20', '2027-02-19', -700],
  ['PTH-07', floating('lookback', 'put', { monitoring: 'weekly' }), '2025-10-17', '2027-10-15', 600],
  ['PTH-08', struckAt('lookback', 'call', 1.05), '2026-06-30', '2027-06-30', -900],
  ['PTH-09', struckAt('lookback', 'put', 0.95, { monitoring: 'monthly' }), '2026-04-17', '2027-10-15', 750],
];

const CLIQUETS: SampleTrade[] = [
  ['CLQ-01', cliquet(3, -0.08, 0.08), '2026-06-30', '2029-06-29', -20_000_000],
  ['CLQ-02', cliquet('quarterly', -0.05, 0.05), '2025-09-19', '2027-09-17', -12_000_000],
  ['CLQ-03', cliquet('monthly', -0.02, 0.02), '2026-01-16', '2027-01-15', 15_000_000],
  ['CLQ-04', cliquet(3, 0, 0.08), '2024-12-20', '2027-12-17', -8_000_000],
  ['CLQ-05', cliquet('quarterly', -0.05, 0.05, { globalFloor: -0.05 }), '2026-03-20', '2028-03-17', 10_000_000],
  ['CLQ-06', cliquet(6, -0.03, 0.06, { globalCap: 0.2 }), '2025-06-20', '2028-06-16', -9_000_000],
  ['CLQ-07', cliquet('quarterly', 0, 0.04), '2026-09-18', '2028-09-15', 6_000_000],
  ['CLQ-08', cliquet(4, -0.1, 0.1), '2025-03-21', '2029-03-16', -14_000_000],
  ['CLQ-09', cliquet('monthly', -0.01, 0.015), '2026-06-30', '2027-06-30', -10_000_000],
];

export const OPTION_DESKS = { Flow: FLOW, Barriers: BARRIERS, 'Path dependent': PATHS, 'Structured notes': CLIQUETS };
