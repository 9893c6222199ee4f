import {
  canvasLinkPlacements,
  customFieldsFor,
  toolDescription,
  toolName,
  toolScopes,
  toolUrls,
} from '../../src/course/lms/tool.js';

/** The JSON configuration of an LTI developer key. */
export function canvasManifest(publicUrl: string): object {
  const urls = toolUrls(publicUrl);
  const common = { target_link_uri: urls.launch, text: 'Teams' };
  const placements = [
    // An account's install would otherwise put the tab in every course.
    { placement: 'course_navigation', message_type: 'LtiResourceLinkRequest', ...common, default: 'disabled' },
    ...canvasLinkPlacements.map((placement) => ({ placement, message_type: 'LtiDeepLinkingRequest', ...common })),
  ];
  return {
    title: toolName,
    description: toolDescription,
    oidc_initiation_url: urls.login,
    target_link_uri: urls.launch,
    public_jwk_url: urls.keys,
    scopes: toolScopes,
    custom_fields: customFieldsFor.canvas,
    extensions: [
      {
        platform: 'canvas.instructure.com',
        domain: new URL(publicUrl).host,
        privacy_level: 'public',
        settings: { icon_url: urls.logo, placements },
      },
    ],
  };
}
