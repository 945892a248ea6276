"""Cooks models to .bounds files, with one hermetic action per model."""

def _belongs_to(file, model):
    """Whether the file has the model's name up to its extension: hero.bin or hero.gltf.boundsmith.toml for hero.gltf."""
    return file.short_path.startswith(model.short_path[:-len(model.extension)])

def _boundsmith_cook_impl(ctx):
    shared = [f for f in ctx.files.data if not any([_belongs_to(f, model) for model in ctx.files.srcs])]
    outputs = []
    for model in ctx.files.srcs:
        stem = "{}/{}".format(ctx.label.name, model.owner.name if model.is_source else model.basename)
        made = [ctx.actions.declare_file(stem + ".bounds")]
        args = ctx.actions.args()
        args.add_all(["cook", model, "-o", made[0], "--force", "--threads", "1"])
        if ctx.attr.emit_gltf:
            made.append(ctx.actions.declare_file(stem + ".glb"))
            args.add("--emit-gltf", made[1])

        # A project file found by searching would be an undeclared input.
        args.add_all(["--project", ctx.file.project] if ctx.file.project else ["--no-project"])
        args.add_all(ctx.attr.options)
        ctx.actions.run(
            executable = ctx.executable.cooker,
            arguments = [args],
            inputs = [model] + [f for f in ctx.files.data if _belongs_to(f, model)] + shared + ctx.files.project,
            outputs = made,
            mnemonic = "BoundsmithCook",
            progress_message = "Cooking " + model.short_path,
        )
        outputs += made
    return [DefaultInfo(files = depset(outputs), runfiles = ctx.runfiles(outputs))]

boundsmith_cook = rule(
    implementation = _boundsmith_cook_impl,
    doc = "Cooks a/hero.glb to NAME/a/hero.glb.bounds.",
    attrs = {
        "srcs": attr.label_list(doc = "The models.", allow_files = True, mandatory = True),
        "data": attr.label_list(
            doc = "Buffers, sidecars and animation files. One named after a model is an input of that model alone.",
            allow_files = True,
        ),
        "project": attr.label(doc = "A boundsmith.toml.", allow_single_file = True),
        "options": attr.string_list(doc = "Further flags for `boundsmith cook`."),
        "emit_gltf": attr.bool(doc = "Also write each model as it was bounded, to NAME/a/hero.fbx.glb."),
        "cooker": attr.label(
            doc = "The boundsmith executable. Bazel 4 cannot run one that lies in the workspace's top folder.",
            allow_files = True,
            executable = True,
            cfg = "exec",
            mandatory = True,
        ),
    },
)
