<?php
/**
 * Sends profiles, groups and the catalogue. Each function returns what the service answered, or null if there was nothing to send.
 *
 * @package Viewpass
 */

namespace Viewpass;

use WP_Error;
use WP_Post;

defined( 'ABSPATH' ) || exit;

const SYNCED_META = 'viewpass_synced';
const SAMPLE_META = '_viewpass_sample';

function add_sync_hooks(): void {
	add_action( 'user_register', fn( $user_id ) => add_job( 'sync_student', (int) $user_id ) );
	foreach ( array( 'profile_update', 'ld_added_group_access', 'ld_removed_group_access' ) as $action ) {
		add_action( $action, fn( $user_id ) => add_job( 'refresh_student', (int) $user_id ) );
	}
	foreach ( array( 'ld_added_leader_group_access', 'ld_removed_leader_group_access' ) as $action ) {
		add_action( $action, fn( $user_id, $group_id ) => add_job( 'sync_group', (int) $group_id ), 10, 2 );
	}
	add_action( 'save_post', __NAMESPACE__ . '\post_changed', 10, 2 );
	add_action( 'deleted_post', __NAMESPACE__ . '\post_changed', 10, 2 );
}

function post_changed( int $post_id, WP_Post $post ): void {
	if ( GROUP_TYPE === $post->post_type ) {
		add_job( 'sync_group', $post_id );
	} elseif ( isset( CATALOGUE_KINDS[ $post->post_type ] ) && 'auto-draft' !== $post->post_status ) {
		add_job( 'sync_content', $post_id );
	}
}

/** WordPress stores names and titles as HTML. */
function plain_line( string $html, int $length ): string {
	$text = html_entity_decode( wp_strip_all_tags( $html ), ENT_QUOTES | ENT_HTML5, 'UTF-8' );
	return mb_substr( trim( (string) preg_replace( '/\p{Cc}+/u', ' ', $text ) ), 0, $length );
}

/**
 * Sends a profile. Groups made in Viewpass alone are kept, and so is a joining date that staff have changed.
 *
 * @return array|WP_Error|null
 */
function sync_student( int $user_id, bool $enrol = true ) {
	if ( ! run_job( job_name( 'erase_student', $user_id ) ) ) {
		return new WP_Error( 'erasure-waiting', __( 'An erasure is waiting to be sent.', 'viewpass' ), 0 );
	}
	$user = get_userdata( $user_id );
	if ( ! $user || ( $enrol && $user->has_cap( 'edit_others_courses' ) ) ) {
		return null;
	}
	$known  = call( 'GET', student_path( $user_id ) );
	$is_new = is_problem( $known, 'student-not-found' );
	if ( $is_new ? ! $enrol : is_wp_error( $known ) ) {
		return $is_new ? null : $known;
	}
	$own_groups = array_filter( $is_new ? array() : $known['groupIds'] ?? array(), fn( string $id ): bool => ! ctype_digit( $id ) );
	$profile    = array(
		'email'    => is_email( $user->user_email ) ? $user->user_email : null,
		'name'     => plain_line( $user->display_name, 200 ),
		'groupIds' => array_slice( array_merge( $own_groups, groups_of( $user_id ) ), 0, 50 ),
	);
	$registered = strtotime( "$user->user_registered UTC" );
	if ( $registered > 0 && ( $is_new || ! get_user_meta( $user_id, SYNCED_META, true ) ) ) {
		$profile['joinedAt'] = gmdate( 'c', $registered );
	}
	$answer = call( 'PATCH', student_path( $user_id ), $profile );
	if ( ! is_wp_error( $answer ) || is_refusal( $answer ) ) {
		update_user_meta( $user_id, SYNCED_META, 1 );
	}
	return $answer;
}

/**
 * Updates a student whom Viewpass knows. It enrols nobody, which would send a welcome, or undo an erasure.
 *
 * @return array|WP_Error|null
 */
function refresh_student( int $user_id ) {
	return sync_student( $user_id, false );
}

/**
 * Sends a group's name and leaders. Its plan is chosen in Viewpass.
 *
 * @return array|WP_Error|null
 */
function sync_group( int $group_id ) {
	$group = get_post( $group_id );
	if ( ! $group || ! in_array( $group->post_status, array( 'publish', 'private' ), true ) ) {
		return null;
	}
	$name = plain_line( $group->post_title, 200 );
	$body = array(
		'name'      => '' === $name ? "#$group_id" : $name,
		'leaderIds' => array_slice( array_values( leaders_of( $group_id ) ), 0, 100 ),
	);
	return call( 'PATCH', "/v1/groups/$group_id", $body );
}

function catalogue_entry( WP_Post $post ): array {
	$id_or_null = fn( int $id ): ?string => $id ? (string) $id : null;
	$entry      = array(
		'contentId' => (string) $post->ID,
		'kind'      => CATALOGUE_KINDS[ $post->post_type ],
		'title'     => plain_line( $post->post_title, 300 ),
		'url'       => get_permalink( $post ),
		'courseId'  => $id_or_null( course_of( $post ) ),
		'parentId'  => $id_or_null( parent_of( $post ) ),
	);
	// Only for what is or was a sample, so that content which staff made free in Viewpass stays free.
	$is_sample = 'sfwd-lessons' === $post->post_type && is_sample( $post );
	return $is_sample || get_post_meta( $post->ID, SAMPLE_META, true ) ? $entry + array( 'free' => $is_sample ) : $entry;
}

/**
 * Sends those of the posts that are published.
 *
 * @param int[] $post_ids Courses, lessons and topics.
 * @return array|WP_Error|null
 */
function send_catalogue( array $post_ids ) {
	$posts  = array_filter( array_map( 'get_post', $post_ids ), fn( ?WP_Post $post ): bool => $post && in_array( $post->post_status, array( 'publish', 'private' ), true ) );
	$body   = array(
		'items' => array_map( __NAMESPACE__ . '\catalogue_entry', array_values( $posts ) ),
		'merge' => true,
	);
	$answer = $posts ? call( 'POST', '/v1/content', $body ) : null;
	foreach ( is_wp_error( $answer ) ? array() : $body['items'] as $entry ) {
		if ( isset( $entry['free'] ) ) {
			update_post_meta( (int) $entry['contentId'], SAMPLE_META, (int) $entry['free'] );
		}
	}
	return $answer;
}

/**
 * Sends one entry, or deletes it if its post is gone.
 *
 * @return array|WP_Error|null
 */
function sync_content( int $post_id ) {
	return get_post( $post_id ) ? send_catalogue( array( $post_id ) ) : call( 'DELETE', "/v1/content/entry?contentId=$post_id" );
}
