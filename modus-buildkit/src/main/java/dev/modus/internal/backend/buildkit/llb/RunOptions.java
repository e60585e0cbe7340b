package dev.modus.internal.backend.buildkit.llb;

import dev.modus.build.BuildRequest.Network;
import java.util.Map;
import java.util.SortedMap;

/**
 * The options that apply to every run of a build.
 *
 * @param hosts addresses by host name
 * @param proxies the values of {@code HTTP_PROXY} and the like, keyed by variable name
 * @param removesMountStubs whether the engine can remove the directories that it made for a mount
 */
public record RunOptions(
        Network network, SortedMap<String, String> hosts, Map<String, String> proxies, boolean removesMountStubs) {}
