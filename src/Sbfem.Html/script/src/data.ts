// What the library writes into a page; see PageData.cs. Places are measured from the body's centre, in its diameter.

/** Whole numbers, packed and in Base64. */
export type Packed = string;

export interface Numbers {
  offset: number;
  step: number;
  data: Packed;
}

export interface PageData {
  dimension: 2 | 3;
  /** The body's centre and diameter, in the user's coordinates. */
  centre: number[];
  size: number;
  axes: string[];
  geometries: GeometryData[];
  symbols: SymbolSetData[][];
  /** Empty on the page of a model that is not solved. */
  series: SeriesData[];
  charts: ChartData[];
  model?: ModelData;
}

export interface LayerData {
  /** One array for each axis. */
  points: Numbers[];
  simplices: Packed;
}

export interface GeometryData {
  /** Triangles. */
  surface: LayerData;
  /** The tetrahedra of a solid. */
  interior?: LayerData;
  /** Lines between points of the surface: sharp edges and borders, and the other edges of cells. */
  outline: Packed;
  edges: Packed;
  /** Whether the mesh has too many cells to draw each. */
  isCoarse: boolean;
}

export interface SymbolSetData {
  title: string;
  text: string;
  isLoad: boolean;
  /** For each symbol: arrow, cone, block, ball or coil, from 0 on. */
  shapes: number[];
  /** Nine for each symbol: its place, its outward direction, and its arrow. */
  places: number[];
}

export interface SeriesData {
  name: string;
  kind: "case" | "mode" | "time" | "step" | "field";
  isElastic: boolean;
  fields: FieldData[];
  frames: FrameData[];
  /** The frame that is shown at the start. */
  first: number;
  /** Whether the deformation starts with a factor of 1, since parts touch. */
  isTrueToScale: boolean;
  note?: string;
}

export interface FieldData {
  /** A quantity, and for one of its components a digit. */
  key: string;
  name: string;
  unit: string;
}

export interface FrameData {
  label: string;
  /** Positions in the page's lists. */
  geometry: number;
  symbols: number;
  surface: SamplesData;
  interior?: SamplesData;
  marks: MarkData[];
  /** The report's highest stress or flux, if the body has singular places. Only near those are there higher ones. */
  limit?: number;
  singular: number[][];
  /** Each crack front, as the coordinates of one point after another. */
  fronts: number[][];
  /** Its time, step or cycles. */
  abscissa?: number;
  charts: ChartData[];
}

export interface SamplesData {
  /** At each point: the value or the displacement, and the flux or the stress. */
  values: Numbers[];
  fluxes: Numbers[];
  /** For each simplex, the decimal logarithms of how far its fluxes may be off, and of its cell's error. */
  doubts: Numbers;
  errors?: Numbers;
}

export interface MarkData {
  kind: "highest" | "lowest" | "probe" | "crack";
  name: string;
  at: number[];
  /** The report's numbers by the key of their field. That under "any" holds for all fields. */
  readings: Partial<Record<string, { value: number | null; doubt?: number | null; text: string }>>;
}

export interface ChartData {
  title: string;
  x: string;
  y: string;
  curves: { name: string; x: number[]; y: (number | null)[]; doubts?: (number | null)[] }[];
  isLogarithmic: boolean;
  /** Whether its abscissa is that of the frames. */
  followsFrames: boolean;
}

export interface ModelData {
  faces: PartData[];
  solids: PartData[];
  groups: PartData[];
  /** For each triangle of the surface, each line of the outline, and each tetrahedron. A face may be -1. */
  faceOf: Packed;
  solidOf: Packed;
  outlineFaces: Packed;
  outlineSolids: Packed;
  interiorSolids?: Packed;
  /** The outlines of flat cracks, like a frame's fronts. */
  cracks: number[][];
}

export interface PartData {
  title: string;
  facts: string[][];
  /** What selects it in a problem file. */
  lines?: string;
  note?: string;
  /** Those of a group. */
  faces?: number[];
}
