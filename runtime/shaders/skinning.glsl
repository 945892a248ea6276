// Plain four-influence skinning, so that the shaders here are whole. Include batch.glsl first.

struct BsmVertex {
  vec4 position;  // w is 1.
  uvec4 joints;
  vec4 weights;
};

layout(std430, binding = 10) readonly buffer Vertices { BsmVertex vertices[]; };

vec4 bsm_clip_position(uint index, uint instance) {
  BsmVertex vertex = vertices[index];
  vec3 world = vec3(0);
  for (int k = 0; k < 4; ++k) world += vertex.weights[k] * (bsm_matrix(instance, vertex.joints[k]) * vertex.position);
  return view.clip_from_world * vec4(world / dot(vertex.weights, vec4(1)), 1);  // The bounds assume a sum of 1.
}
