#version 450
#extension GL_GOOGLE_include_directive : require
#include "batch.glsl"
#include "skinning.glsl"

void main() { gl_Position = bsm_clip_position(gl_VertexIndex, gl_InstanceIndex); }
