// What the authoring tools apply on top of the curves is warned of, and only where it would move a vertex.
#include "playing.hpp"

namespace cooker::fbx_test {
namespace {

// A turret that has a mesh and no curves, and a marker that slides.
class FbxRigging : public testing::Test {
 protected:
  FbxRigging() {
    file_.mesh(turret_);
    file_.animate(layer_, marker_, "Lcl Translation", {{{0, 0}, {1, 5}}, {}, {}});
  }

  void turn_turret() { file_.animate(layer_, turret_, "Lcl Rotation", {{}, {{0, 0}, {1, 60}}, {}}); }
  Warnings warnings() const { return file_.read().warnings; }

  FbxFile file_;
  Entry& turret_ = file_.model("Turret");
  Entry& marker_ = file_.model("Marker");
  Entry& layer_ = file_.take("Track", 0, 1);
};

TEST_F(FbxRigging, ParentConstraintWarnsUntilItIsBaked) {
  const Entry& constraint = file_.object("Constraint", "Carry", "Parent-Child", -1);
  file_.connect(turret_.id(), constraint.id(), "Constrained object (Child)");
  EXPECT_TRUE(mentions(warnings().at(0), "Constraint \"Carry\": it was not applied to Model \"Turret\""));
  file_.animate(layer_, turret_, "Lcl Translation", {{}, {}, {}});
  file_.animate(layer_, turret_, "Visibility", {{{0, 0}, {1, 1}}});
  EXPECT_EQ(warnings().size(), 1U) << "neither an empty curve node nor a blink is a bake";
  turn_turret();
  EXPECT_EQ(warnings(), Warnings());
}

TEST_F(FbxRigging, CharacterWarnsWhileASourceDrivesItsUnbakedJoints) {
  Entry& character = file_.object("Constraint", "Hero", "Character", -1);
  file_.connect(turret_.id(), character.id(), "HipsLink");
  EXPECT_EQ(warnings(), Warnings());
  file_.connect(file_.object("ControlSetPlug", "Rig", "ControlSetPlug", -1).id(), character.id(), "SourceObject");
  EXPECT_TRUE(mentions(warnings().at(0), "Constraint \"Hero\": the character's rig was not applied"));
  character.set("Active", {0});
  EXPECT_EQ(warnings(), Warnings());
  character.set("Active", {1});
  turn_turret();
  EXPECT_EQ(warnings(), Warnings());
}

TEST_F(FbxRigging, LookAtTargetWarnsIfItWouldTurnAMesh) {
  file_.connect(marker_.id(), file_.object("Model", "Eye", "Camera", 0).id(), "LookAtProperty");
  file_.connect(file_.model("Post").id(), turret_.id(), "LookAtProperty");
  EXPECT_EQ(warnings(), Warnings());
  file_.connect(file_.model("Flag", marker_.id()).id(), turret_.id(), "LookAtProperty");
  EXPECT_TRUE(mentions(warnings().at(0), "Model \"Turret\": it was not turned to look at Model \"Flag\""));
  turn_turret();
  EXPECT_EQ(warnings(), Warnings());
}

TEST_F(FbxRigging, LimitWarnsIfItIsOnAndPassed) {
  marker_.set("TranslationActive", {1}).set("TranslationMaxX", {1});  // It moves no vertex.
  turn_turret();
  turret_.set("RotationActive", {1}).set("RotationMax", {0, 45, 0}).set("RotationMaxX", {1});
  EXPECT_EQ(warnings(), Warnings());
  turret_.set("RotationMaxY", {1});
  EXPECT_TRUE(mentions(warnings().at(0), "Model \"Turret\": its rotation goes 15 degrees beyond its limits"));
  turret_.set("RotationMax", {0, 59.99, 0});
  EXPECT_EQ(warnings(), Warnings());
}

TEST_F(FbxRigging, LimitIsCheckedBetweenKeysAndAtRest) {
  file_.animate(layer_, turret_, "Lcl Translation", {{{0, 0, kCubic, -8, 8}, {1, 0}}, {}, {}});
  turret_.set("TranslationMinX", {1});
  EXPECT_EQ(warnings(), Warnings());
  turret_.set("TranslationActive", {1});
  EXPECT_TRUE(mentions(warnings().at(0), "its translation goes 2 beyond"));

  FbxFile still;
  still.mesh(still.model("Box").set("ScalingActive", {1}).set("ScalingMin", {4, 0, 0}).set("ScalingMinX", {1}));
  EXPECT_TRUE(mentions(still.read().warnings.at(0), "its scale goes 3 beyond"));
}

}  // namespace
}  // namespace cooker::fbx_test
