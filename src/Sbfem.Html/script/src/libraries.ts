// The parts of three.js and Chart.js that a page carries.
export {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  ScatterController,
  Tooltip,
} from "chart.js";
export {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  ConeGeometry,
  CylinderGeometry,
  DoubleSide,
  GreaterDepth,
  LineSegments,
  MathUtils,
  Matrix3,
  Mesh,
  MOUSE,
  OrthographicCamera,
  Quaternion,
  Scene,
  ShaderMaterial,
  SphereGeometry,
  TOUCH,
  TorusGeometry,
  Vector3,
  Vector4,
  WebGLRenderer,
} from "three";
export { OrbitControls } from "three/addons/controls/OrbitControls.js";
export { LineMaterial } from "three/addons/lines/LineMaterial.js";
export { LineSegments2 } from "three/addons/lines/LineSegments2.js";
export { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
export { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
