#include "generator/samples.hpp"
#include "import/import.hpp"
#include "support/bounded.hpp"
#include "support/expect.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

Imported import_text(const std::string& name, const std::string& text) {
  return import_file(ScratchFolder().write(name, text));
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

// A triangle whose first two vertices follow a bone that rises by 5. Its third has no weight, and a morph moves it
// along Z.
constexpr const char* kFbx = R"(; FBX 7.4.0 project file
FBXHeaderExtension: {
	FBXVersion: 7400
}
Objects: {
	Geometry: 1, "Geometry::Sail", "Mesh" {
		Vertices: *9 { a: 0,0,0,1,0,0,0,1,0 }
		PolygonVertexIndex: *3 { a: 0,1,-3 }
		Layer: 0 {
		}
	}
	Model: 2, "Model::Sail", "Mesh" {
		Properties70: {
			P: "Lcl Translation", "Lcl Translation", "", "A",-7,0,0
		}
	}
	Model: 3, "Model::Mast", "LimbNode" {
	}
	Deformer: 4, "Deformer::", "Skin" {
		SkinningType: "Linear"
	}
	Deformer: 5, "SubDeformer::", "Cluster" {
		Indexes: *2 { a: 0,1 }
		Weights: *2 { a: 1,1 }
		Transform: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,-7,0,0,1 }
		TransformLink: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1 }
	}
	Deformer: 10, "Deformer::", "BlendShape" {
	}
	Deformer: 11, "SubDeformer::Billow", "BlendShapeChannel" {
		DeformPercent: 0
	}
	Geometry: 12, "Geometry::Billow", "Shape" {
		Indexes: *1 { a: 2 }
		Vertices: *3 { a: 0,0,3 }
		Normals: *3 { a: 0,0,0 }
	}
	AnimationStack: 6, "AnimStack::Hoist", "" {
	}
	AnimationLayer: 7, "AnimLayer::", "" {
	}
	AnimationCurveNode: 8, "AnimCurveNode::T", "" {
	}
	AnimationCurve: 9, "AnimCurve::", "" {
		KeyTime: *2 { a: 0,46186158000 }
		KeyValueFloat: *2 { a: 0,5 }
		KeyAttrFlags: *1 { a: 4 }
	}
}
Connections: {
	C: "OO",2,0
	C: "OO",3,0
	C: "OO",1,2
	C: "OO",4,1
	C: "OO",5,4
	C: "OO",3,5
	C: "OO",10,1
	C: "OO",11,10
	C: "OO",12,11
	C: "OO",7,6
	C: "OO",8,7
	C: "OP",8,3, "Lcl Translation"
	C: "OP",9,8, "d|Y"
}
)";

TEST(Assimp, FbxHasItsSkinClipAndMorphAndUnweightedVerticesFollowTheNode) {
  const Imported imported = import_text("sail.fbx", kFbx);
  EXPECT_EQ(imported.warnings, Warnings());
  const Bounded bounded(imported.scene);
  EXPECT_EQ(bounded.asset.clip(0).name, "Hoist");
  EXPECT_NEAR(bounded.box().max.y, 5, 1e-4);
  EXPECT_NEAR(bounded.box().min.x, -7, 1e-4);
  EXPECT_NEAR(bounded.box().max.x, -6, 1e-4);
  EXPECT_NEAR(bounded.asset.mesh(0).bind_box.max.z, 3, 1e-4);
}

TEST(Assimp, SkinnedFbxMeshKeepsItsOffsetFromItsNode) {
  const std::string offset = R"(P: "GeometricTranslation", "Vector3D", "Vector", "",0,0,20
  P: "Lcl Translation")";
  const Bounded bounded(import_text("sail.fbx", replaced(kFbx, "P: \"Lcl Translation\"", offset)).scene);
  EXPECT_NEAR(bounded.box().min.z, 20, 1e-4);
  EXPECT_NEAR(bounded.box().max.z, 20, 1e-4);
}

TEST(Assimp, WhatItLosesOfAnFbxFileIsWarnedOf) {
  const auto warning = [](const std::string& from, const std::string& to) {
    return import_text("sail.fbx", replaced(kFbx, from, to)).warnings.at(0);
  };
  EXPECT_TRUE(mentions(warning("\"Linear\"", "\"DualQuaternion\""), "dual-quaternion"));
  EXPECT_TRUE(mentions(warning("\"Linear\"", "\"Blend\"\n\tBlendWeights: *2 { a: 0,0.5 }"), "dual-quaternion"));
  EXPECT_TRUE(mentions(warning("Percent: 0", "Percent: 0\n\tFullWeights: *2 { a: 100,25 }"), "vertex weights"));
  EXPECT_TRUE(mentions(warning("*1 { a: 4 }", "*1 { a: 8 }"), "curve tangents"));
  EXPECT_TRUE(mentions(
      warning("\tAnimationCurve:", "\tAnimationLayer: 20, \"AnimLayer::\", \"\" {\n}\nAnimationCurve:"), "layers"));
}

TEST(Assimp, ColladaIsSkinnedAndWarnsOfLostInterpolation) {
  const Imported imported = import_text("worm.dae", samples::worm_collada());
  EXPECT_EQ(imported.warnings, Warnings());
  const Bounded worm(imported.scene);
  EXPECT_GT(worm.asset.mesh(0).joint_boxes.size(), 1U);
  EXPECT_EQ(worm.asset.clip_count(), 1U);
  EXPECT_NEAR(worm.box().max.y, 1, 0.01);
  EXPECT_EQ(verify(worm.scene, worm.asset).escapes, 0U);
  for (const std::string mode : {"BEZIER", "STEP"}) {
    EXPECT_TRUE(mentions(import_text("worm.dae", replaced(samples::worm_collada(), "LINEAR", mode)).warnings.at(0),
                         mode + " interpolation was read as linear"));
  }
}

TEST(Assimp, ClipReplacesAShearedRestPose) {
  const std::string rest = R"(name="segment1" type="JOINT"><matrix sid="transform">1 )";
  const Bounded plain(import_text("worm.dae", samples::worm_collada()).scene);
  const Bounded sheared(import_text("worm.dae", replaced(samples::worm_collada(), rest + "-0", rest + "3")).scene);
  EXPECT_GT(sheared.box().max.x, 2);
  EXPECT_NEAR(sheared.box(sheared.asset.row(0)).max.x, plain.box(plain.asset.row(0)).max.x, 0.01);
}

TEST(Assimp, StaticFormatsAreTriangulated) {
  const std::pair<const char*, const char*> files[] = {
      {"a.obj", "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nf 1 2 3 4\n"},
      {"a.PLY",
       "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
       "property list uchar int vertex_indices\nend_header\n0 0 0\n2 0 0\n2 3 0\n0 3 0\n4 0 1 2 3\n"}};
  for (const auto& [name, text] : files) {
    const Bounded bounded(import_text(name, text).scene);
    EXPECT_EQ(bounded.asset.mesh(0).meshlet_triangles.size(), 2U) << name;
    EXPECT_EQ(bounded.asset.mesh(0).vertex_count, 4U);
    EXPECT_NEAR(bounded.box().max.y, 3, 1e-6);
  }
}

TEST(Assimp, MaterialLibraryIsADependency) {
  const ScratchFolder folder;
  folder.write("glass.mtl", "newmtl glass\nd 0.5\n");
  const Imported imported =
      import_file(folder.write("a.obj", "mtllib glass.mtl\nusemtl glass\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
  EXPECT_EQ(imported.referenced_files, std::vector<std::string>{"glass.mtl"});
  EXPECT_EQ(Bounded(imported.scene).asset.mesh(0).flags, boundsmith::kTransparent);
}

}  // namespace
}  // namespace cooker
