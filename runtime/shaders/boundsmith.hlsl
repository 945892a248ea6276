// boundsmith.glsl and live.glsl, as HLSL. The layouts are for structured buffers. It declares no resources.
//
// A float4x3 is an entry of the palette, for mul(float4(position, 1), entry). Pass a float3x4 through transpose().
#ifndef BOUNDSMITH_HLSL
#define BOUNDSMITH_HLSL

#define BSM_HLSL
#define BSM_CONSTANT static const
uint bsm_bits(float value) { return asuint(value); }
float bsm_low_half(uint bits) { return f16tof32(bits & 0xFFFFu); }

#define vec2 float2
#define vec3 float3
#define vec4 float4
#define uvec3 uint3
#define mat4x3 float4x3  // In both languages, m[i] is one of four vectors of three.

#include "boundsmith.glsl"
#include "live.glsl"

#undef vec2
#undef vec3
#undef vec4
#undef uvec3
#undef mat4x3

#endif
