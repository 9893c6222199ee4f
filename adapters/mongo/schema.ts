import { Schema } from 'mongoose';

export interface RecordDocument {
  /** `kind/key`. Uniqueness rests on `_id`, so it holds before any index is built. */
  _id: string;
  /** The store's collection. Mongoose reserves that word, and `id`. */
  kind: string;
  key: string;
  version: number;
  scope: string | null;
  tag: string | null;
  at: number | null;
  body: string;
}

export const recordSchema = new Schema<RecordDocument>(
  {
    _id: { type: String, required: true },
    kind: { type: String, required: true },
    key: { type: String, required: true },
    version: { type: Number, required: true },
    scope: { type: String, default: null },
    tag: { type: String, default: null },
    at: { type: Number, default: null },
    body: { type: String, required: true },
  },
  { collection: 'records', versionKey: false },
)
  .index({ kind: 1, key: 1 })
  .index({ kind: 1, scope: 1, tag: 1 })
  .index({ kind: 1, tag: 1, at: 1, key: 1 })
  .index({ kind: 1, at: 1 });

export const formatSchema = new Schema<{ _id: string; format: number }>(
  { _id: String, format: { type: Number, required: true } },
  { collection: 'format', versionKey: false },
);
