package fastlssm.data;

/**
 * A remark on how a file was read.
 *
 * @param warning whether readings were changed or left out, or a guess could be wrong
 * @param text the remark
 */
public record Note(boolean warning, String text) {}
