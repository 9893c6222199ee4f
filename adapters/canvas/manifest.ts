import { canvasCustomFields, rosterScope, toolDescription, toolName, toolUrls } from '../../src/course/lms/tool.js';

/** The JSON configuration of an LTI developer key. */
export function canvasManifest(publicUrl: string): object {
  const urls = toolUrls(publicUrl);
  const placement = {
    placement: 'course_navigation',
    message_type: 'LtiResourceLinkRequest',
    target_link_uri: urls.launch,
    text: 'Teams',
  };
  return {
    title: toolName,
    description: toolDescription,
    oidc_initiation_url: urls.login,
    target_link_uri: urls.launch,
    public_jwk_url: urls.keys,
    scopes: [rosterScope],
    custom_fields: canvasCustomFields,
    extensions: [
      {
        platform: 'canvas.instructure.com',
        domain: new URL(publicUrl).host,
        privacy_level: 'public',
        settings: { placements: [placement] },
      },
    ],
  };
}
