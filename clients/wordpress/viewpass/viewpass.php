<?php
/**
 * Plugin Name:       Viewpass
 * Description:       Meters LearnDash lessons and topics with an allowance of views, kept by your Viewpass service.
 * Version:           0.1.0
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * License:           MIT
 * Text Domain:       viewpass
 * Update URI:        false
 *
 * @package Viewpass
 */

namespace Viewpass;

defined( 'ABSPATH' ) || exit;

const VERSION     = '0.1.0';
const PLUGIN_FILE = __FILE__;

require_once __DIR__ . '/includes/api.php';
require_once __DIR__ . '/includes/learndash.php';
require_once __DIR__ . '/includes/opened.php';
require_once __DIR__ . '/includes/class-gate.php';
require_once __DIR__ . '/includes/bodies.php';
require_once __DIR__ . '/includes/screens.php';
require_once __DIR__ . '/includes/packs.php';
require_once __DIR__ . '/includes/jobs.php';
require_once __DIR__ . '/includes/sync.php';
require_once __DIR__ . '/includes/full-sync.php';
require_once __DIR__ . '/includes/privacy.php';
require_once __DIR__ . '/includes/settings.php';

add_settings_hooks();
add_shortcode( 'viewpass_meter', __NAMESPACE__ . '\meter' );
register_deactivation_hook( __FILE__, fn() => wp_clear_scheduled_hook( JOBS_HOOK ) );

if ( is_connected() ) {
	Gate::add_hooks();
	add_body_hooks();
	add_screen_hooks();
	add_pack_hooks();
	add_job_hooks();
	add_sync_hooks();
	add_privacy_hooks();
}
