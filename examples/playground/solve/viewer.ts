/** Draws a surface with three.js, and tells which point of it lies under the pointer. */
import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { BANDS, PALETTE } from "../colours.ts";
import { ARROWS } from "../dom.ts";
import type { Surface } from "../helper/surface.ts";

/** `at` is in pixels of the canvas; `point` is undeformed, and missing beside the mesh. */
export interface Pick {
  readonly at: readonly number[];
  readonly point?: readonly number[];
  readonly value?: number;
}

const KEY_PIXELS = 12,
  KEY_ANGLE = 0.15;

export class Viewer {
  private readonly renderer: three.WebGLRenderer;
  private readonly scene = new three.Scene();
  private readonly camera = new three.OrthographicCamera(-1, 1, 1, -1, 0, 20);
  private readonly controls: OrbitControls;
  private readonly flatPaint: three.Material;
  private readonly litPaint: three.Material;
  private readonly faces = new three.Mesh();
  private readonly edges = new three.LineSegments(
    undefined,
    new three.LineBasicMaterial({ color: 0x10131c, transparent: true }),
  );
  private surface?: Surface;
  /** Half the width and height of what must stay in view. */
  private extent = new three.Vector2(1, 1);
  private pointer?: three.Vector2;
  private isDrawDue = false;
  private readonly canvas: HTMLCanvasElement;
  private readonly onPick: (pick?: Pick) => void;

  /** Throws if the browser has no WebGL. */
  constructor(canvas: HTMLCanvasElement, onPick: (pick?: Pick) => void) {
    this.canvas = canvas;
    this.onPick = onPick;
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor(0xffffff);
    const map = Object.assign(new three.DataTexture(PALETTE, BANDS, 1), {
      colorSpace: three.SRGBColorSpace,
      needsUpdate: true,
    });
    const paint = { map, side: three.DoubleSide, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
    this.flatPaint = new three.MeshBasicMaterial(paint);
    this.litPaint = new three.MeshLambertMaterial({ ...paint, flatShading: true });
    const lamp = new three.DirectionalLight(0xffffff, 2.1);
    lamp.position.set(-2, 4, 1);
    this.scene.add(this.faces, this.edges, this.camera.add(lamp), new three.AmbientLight(0xffffff, 1.4));
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener("change", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(canvas);
    canvas.onpointerdown = canvas.onpointermove = ({ offsetX, offsetY }) =>
      this.pick(new three.Vector2(offsetX, offsetY));
    canvas.onpointerleave = ({ pointerType }) => pointerType === "mouse" && this.pick();
    canvas.onkeydown = (event) => this.press(event);
  }

  show(surface: Surface, hasEdges: boolean, isNewSubject: boolean): void {
    const { positions, colours, triangles, lines, isFlat } = surface,
      position = new three.BufferAttribute(positions, 3);
    for (const [object, index] of [
      [this.faces, triangles],
      [this.edges, lines],
    ] as const) {
      object.geometry.dispose();
      object.geometry = new three.BufferGeometry()
        .setAttribute("position", position)
        .setIndex(new three.BufferAttribute(index, 1));
    }
    this.faces.geometry.setAttribute("uv", new three.BufferAttribute(colours, 2));
    this.faces.material = isFlat ? this.flatPaint : this.litPaint;
    this.edges.visible = hasEdges;
    this.edges.material.opacity = Math.max(0.12, Math.min(0.45, 40 / Math.sqrt(lines.length)));
    if (isNewSubject || isFlat !== this.surface?.isFlat) this.frame(position, isFlat);
    this.surface = surface;
    this.draw();
    this.pick(this.pointer);
  }

  private frame(position: three.BufferAttribute, isFlat: boolean): void {
    const { camera, controls } = this,
      point = new three.Vector3();
    new three.Box3().setFromBufferAttribute(position).getCenter(controls.target);
    camera.position.copy(isFlat ? new three.Vector3(0, 0, 5) : new three.Vector3(2.6, 2.4, 3.8)).add(controls.target);
    camera.zoom = 1;
    controls.enableRotate = !isFlat;
    controls.mouseButtons.LEFT = isFlat ? three.MOUSE.PAN : three.MOUSE.ROTATE;
    controls.update();
    camera.updateMatrixWorld();
    this.extent = new three.Vector2();
    for (let k = 0; k < position.count; k++) {
      point.fromBufferAttribute(position, k).applyMatrix4(camera.matrixWorldInverse);
      this.extent.max(new three.Vector2(Math.abs(point.x), Math.abs(point.y)));
    }
  }

  private draw(): void {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => {
      const { camera, renderer, extent } = this,
        { clientWidth: width, clientHeight: height } = this.canvas;
      this.isDrawDue = false;
      if (width === 0 || !this.surface) return;
      const unit = 1.08 * Math.max(extent.x / width, extent.y / height);
      Object.assign(camera, {
        left: -unit * width,
        right: unit * width,
        top: unit * height,
        bottom: -unit * height,
      }).updateProjectionMatrix();
      renderer.setDrawingBufferSize(width, height, devicePixelRatio);
      renderer.render(this.scene, camera);
    });
  }

  private pick(pointer?: three.Vector2): void {
    const { surface, canvas } = this,
      ray = new three.Raycaster();
    this.pointer = pointer;
    if (!pointer || !surface) return this.onPick();
    ray.setFromCamera(
      new three.Vector2((2 * pointer.x) / canvas.clientWidth - 1, 1 - (2 * pointer.y) / canvas.clientHeight),
      this.camera,
    );
    const { face, barycoord: weights } = ray.intersectObject(this.faces)[0] ?? {},
      at = pointer.toArray();
    if (!face || !weights) return this.onPick({ at });
    const mix = (valueAt: (vertex: number) => number): number =>
      weights.x * valueAt(face.a) + weights.y * valueAt(face.b) + weights.z * valueAt(face.c);
    const d = surface.points.length / surface.values.length;
    this.onPick({
      at,
      point: Array.from({ length: d }, (_, k) => mix((v) => surface.points[d * v + k])),
      value: mix((v) => surface.values[v]),
    });
  }

  private press(event: KeyboardEvent): void {
    const { camera, controls, canvas } = this,
      step = ARROWS[event.key],
      zoom = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
    if ((!step && !zoom) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const size = new three.Vector2(canvas.clientWidth, canvas.clientHeight);
    if (!step) camera.zoom *= zoom ?? 1;
    else if (!event.shiftKey)
      return this.pick(
        (this.pointer ?? size.clone().divideScalar(2))
          .addScaledVector(new three.Vector2(...step), KEY_PIXELS)
          .clamp(new three.Vector2(), size),
      );
    else if (!controls.enableRotate) controls.pan(2 * KEY_PIXELS * step[0], 2 * KEY_PIXELS * step[1]);
    else {
      controls.rotateLeft(KEY_ANGLE * step[0]);
      controls.rotateUp(KEY_ANGLE * step[1]);
    }
    this.draw();
  }
}
