export const exportFormats = ['staff', 'students', 'canvas', 'moodle', 'csv'] as const;

export type ExportFormat = (typeof exportFormats)[number];
