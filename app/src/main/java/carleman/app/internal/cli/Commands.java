package carleman.app.internal.cli;

import carleman.app.internal.config.Examples;
import java.io.File;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands, their options and their help. They are built in code, since scanning annotations slows every start. */
final class Commands {
    private Commands() {}

    static CommandLine commandLine() {
        CommandSpec root = command("carleman", "Thermo- and photoacoustic tomography, for linear and nonlinear waves.");
        root.usageMessage()
                .footer(
                        "",
                        "Start with: carleman example nonlinear > my.yaml && carleman run my.yaml",
                        "Exit status: 0 done; 2 bad input; 3 written but not to be trusted; 1 other.");
        add(root, sharded(configured("run", "Simulate or load data, reconstruct p, and write the results."), "frames"));
        add(root, configured("simulate", "Write synthetic data, and a configuration that run takes."));
        add(root, configured("solve", "Solve a quasilinear elliptic problem with Cauchy data."));
        add(root, sharded(configured("study", "Sweep settings over a run or solve configuration."), "cases"));
        add(root, draw());
        add(
                root,
                command("inspect", "Say what a data file holds, and print a configuration for it.")
                        .addPositional(parameter("FILE", "1", "A file of arrays or of a scan, or the folder of one.")
                                .build()));
        add(
                root,
                command("example", "List the bundled configurations, or print one.")
                        .addPositional(parameter("NAME", "0..1", "The example to print.")
                                .completionCandidates(() -> Examples.names().iterator())
                                .build()));
        add(
                root,
                command("check", "Reproduce the paper's tables, or test the verdict on random problems.")
                        .addPositional(parameter("NAME", "1", "paper or verdict.")
                                .completionCandidates(List.of("paper", "verdict"))
                                .build())
                        .addOption(option("--seed", "S", Integer.class, "The first seed of verdict. Default: 1."))
                        .addOption(option(
                                "--count", "N", Integer.class, "The problems of verdict in each family. Default: 40."))
                        .addOption(option(
                                "--only",
                                "FAMILY",
                                String.class,
                                "Only nonlinear waves, or only mistakes in scans: nonlinear or mistakes.")));
        add(root, command("schema", "Print the JSON Schema of the configuration."));
        add(root, command("completion", "Print a completion script for bash and zsh."));
        return new CommandLine(root).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    }

    private static void add(CommandSpec root, CommandSpec command) {
        root.addSubcommand(command.name(), command);
    }

    private static CommandSpec command(String name, String description) {
        CommandSpec command = CommandSpec.create().name(name);
        command.usageMessage().description(description).sortOptions(false);
        return command.addOption(OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build())
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Show the version.")
                        .build())
                .addOption(OptionSpec.builder("-q", "--quiet")
                        .description("Show no progress. Warnings are still shown.")
                        .build())
                .addOption(option("--threads", "N", Integer.class, "The threads to use. Default: all cores."));
    }

    private static CommandSpec configured(String name, String description) {
        return writing(
                command(name, description)
                        .addPositional(parameter("CONFIG", "1", "A YAML file. `carleman example` lists some.")
                                .type(File.class)
                                .build()),
                "results/ and the name of CONFIG",
                "noise.level=0.05");
    }

    private static CommandSpec draw() {
        return writing(
                command("draw", "Draw the pictures and plots of a finished result again, in another look.")
                        .addPositional(parameter("FOLDER", "1", "The results of run, solve or study.")
                                .type(File.class)
                                .build())
                        .addPositional(parameter(
                                        "CONFIG",
                                        "0..1",
                                        "A YAML file whose section picture is used. Default: that of FOLDER.")
                                .index("1")
                                .type(File.class)
                                .build()),
                "FOLDER/pictures",
                "picture.decibels=30");
    }

    /** Adds the options of a command that reads keys and writes files. */
    private static CommandSpec writing(CommandSpec command, String usualFolder, String override) {
        return command.addOption(option("--out", "DIR", File.class, "Where to write. Default: " + usualFolder + "."))
                .addOption(OptionSpec.builder("--force")
                        .description("Replace files in DIR that Carleman did not write, other than inputs.")
                        .build())
                .addOption(OptionSpec.builder("--set")
                        .paramLabel("KEY=VALUE")
                        .type(String[].class)
                        .description("Override a key, as in " + override + ". Repeatable.")
                        .build());
    }

    private static CommandSpec sharded(CommandSpec command, String parts) {
        return command.addOption(option(
                        "--shard", "K/N", String.class, "Compute part K of N of the " + parts + ", with K from 1."))
                .addOption(OptionSpec.builder("--merge")
                        .description("Write the results from what the shards computed.")
                        .build())
                .addOption(option(
                        "--slurm",
                        "N",
                        Integer.class,
                        "Write sbatch scripts for N shards, and print how to submit them."));
    }

    private static OptionSpec option(String name, String label, Class<?> type, String description) {
        return OptionSpec.builder(name)
                .paramLabel(label)
                .type(type)
                .description(description)
                .build();
    }

    private static PositionalParamSpec.Builder parameter(String label, String arity, String description) {
        return PositionalParamSpec.builder()
                .index("0")
                .paramLabel(label)
                .arity(arity)
                .required(arity.equals("1"))
                .type(String.class)
                .description(description);
    }
}
